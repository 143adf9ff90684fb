-- The imports that the present pages came from. While it is empty, a start loads the sample.
CREATE TABLE wiki_imports (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  source text NOT NULL CHECK (source IN ('sample', 'files')),
  pages integer NOT NULL,
  imported_at timestamptz NOT NULL DEFAULT now()
);
