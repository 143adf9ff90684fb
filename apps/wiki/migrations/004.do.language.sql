-- One row. An import sets the language, and the stemmer follows once the search's column is rebuilt.
CREATE TABLE wiki_settings (
  only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
  language text,
  stemmer text NOT NULL DEFAULT 'english'
);

INSERT INTO wiki_settings DEFAULT VALUES;
