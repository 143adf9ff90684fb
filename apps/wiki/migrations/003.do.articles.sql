-- A page's headings, lists, tables and links. A page without them is laid out from its plain text.
-- They are kept out of the document, which every search unpacks.
ALTER TABLE wiki_pages ADD COLUMN structure json;

-- In a link, letter case does not matter, and a space, a hyphen and an underscore are alike.
CREATE FUNCTION wiki_name(name text) RETURNS text
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN md5(lower(btrim(regexp_replace(name, '[ _-]+', ' ', 'g'), ' /')));

-- All that a link may call a page: its title, path or aliases, the folder whose index it is, or
-- "*/" and its file name.
CREATE FUNCTION wiki_names(doc jsonb) RETURNS text[]
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN ARRAY[
  wiki_name(doc ->> 'title'),
  wiki_name(doc ->> 'path'),
  wiki_name(regexp_replace(doc ->> 'path', '/(_?index|readme)$', '', 'i')),
  wiki_name(regexp_replace(doc ->> 'path', '^.*/', '*/'))
] || ARRAY(SELECT wiki_name(alias) FROM jsonb_array_elements_text(doc -> 'aliases') alias);

-- Without a pending list, which each of an article's many lookups would read whole.
CREATE INDEX wiki_pages_by_name ON wiki_pages USING gin (wiki_names(doc)) WITH (fastupdate = off);
