import { sql } from '@qbe-kit/sql'

/** The tables, and rows that are the same on every start, but that the newest came in today. */
export const schema = [
  sql`CREATE TABLE publishers (id int PRIMARY KEY, name text NOT NULL)`,
  sql`CREATE TABLE books (
    id int PRIMARY KEY,
    title text NOT NULL,
    format text,
    price numeric(6, 2) NOT NULL,
    published date NOT NULL,
    on_loan boolean NOT NULL,
    publisher_id int NOT NULL REFERENCES publishers,
    acquired date NOT NULL
  )`,
  sql`CREATE TABLE reviews (
    id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    book_id int NOT NULL REFERENCES books,
    stars int NOT NULL,
    verified boolean NOT NULL
  )`,
  sql`CREATE TABLE subjects (id int PRIMARY KEY, name text NOT NULL UNIQUE)`,
  sql`CREATE TABLE book_subjects (
    book_id int REFERENCES books,
    subject_id int REFERENCES subjects,
    PRIMARY KEY (book_id, subject_id)
  )`,

  sql`INSERT INTO publishers
    SELECT id, name FROM unnest(ARRAY[
      'Alder Books', 'Bittern Press', 'Curlew Editions', 'Dipper Press', 'Éditions du Marais', 'Fen House',
      'Grebe Books', 'Heron Press', 'Inlet', 'Jetty Books', 'Kingfisher Lane', 'Lock and Weir'
    ]) WITH ORDINALITY AS names (name, id)`,
  // One book in seven has no format.
  sql`INSERT INTO books
    SELECT n,
      (ARRAY['A Year of', 'An Atlas of', 'In Search of', 'Notes on', 'The Book of', 'The Last'])[n % 6 + 1]
        || ' ' || (ARRAY['Forgotten', 'Northern', 'Quiet', 'Wild'])[n / 6 % 4 + 1]
        || ' ' || (ARRAY['Canals', 'Glaciers', 'Harbours', 'Mosses', 'Orchards'])[n / 24 % 5 + 1],
      (ARRAY['Hardback', 'Paperback', 'Paperback', 'E-book', 'Paperback', 'Hardback'])[n % 7],
      n * 37 % 41 + 4.5,
      date '1995-01-01' + n * 7919 % 10000,
      n % 5 = 0,
      floor(sqrt(n * 7 % 144)) + 1,
      (now() AT TIME ZONE 'UTC')::date - (n - 1) * 4
    FROM generate_series(1, 120) AS n`,
  // One in four has no review, and the others up to three.
  sql`INSERT INTO reviews (book_id, stars, verified)
    SELECT id, (id / 4 + n * 2) % 5 + 1, (id + n) % 3 = 0
    FROM books, generate_series(1, id % 4) AS n`,
  sql`INSERT INTO subjects VALUES (2, 'History'), (3, 'Science'), (5, 'Travel'), (7, 'Gardening')`,
  sql`INSERT INTO book_subjects
    SELECT books.id, subjects.id FROM books JOIN subjects ON books.id % subjects.id = 0`,
]
