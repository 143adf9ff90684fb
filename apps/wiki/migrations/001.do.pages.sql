-- One JSONB document a page. The columns and indexes for searching come from the registry.
CREATE TABLE wiki_pages (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  doc jsonb NOT NULL CHECK (doc ?& ARRAY['title', 'path', 'body'])
);

CREATE UNIQUE INDEX wiki_pages_one_per_path ON wiki_pages ((doc ->> 'path'));
