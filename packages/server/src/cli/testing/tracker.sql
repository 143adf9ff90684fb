-- An issue tracker, as Prisma's migrations make one.
CREATE TYPE "Status" AS ENUM ('OPEN', 'IN_PROGRESS', 'DONE');
CREATE TYPE "Channel" AS ENUM ('EMAIL', 'SMS', 'PUSH');
CREATE TABLE "Team" ("id" text PRIMARY KEY, "name" text NOT NULL);
CREATE TABLE "User" (
  "id" text PRIMARY KEY, "email" text NOT NULL UNIQUE, "name" text, "passwordHash" text,
  "avatarUrl" text, "teamId" text REFERENCES "Team", "createdAt" timestamp(3) NOT NULL DEFAULT now()
);
CREATE TABLE "Project" ("id" text PRIMARY KEY, "name" text NOT NULL, "slug" text NOT NULL);
CREATE TABLE "Label" ("id" text PRIMARY KEY, "color" text, "name" text NOT NULL);
CREATE TABLE "Issue" (
  "id" text PRIMARY KEY, "title" text NOT NULL, "description" text, "status" "Status" NOT NULL,
  "priority" integer NOT NULL, "budget" decimal(65, 30), "isPrivate" boolean NOT NULL,
  "channels" "Channel"[], "version" integer NOT NULL DEFAULT 1, "externalId" integer,
  "projectId" text NOT NULL REFERENCES "Project", "assigneeId" text REFERENCES "User",
  "updatedById" text REFERENCES "User", "dueAt" timestamp(3), "createdAt" timestamp(3) NOT NULL,
  "updatedAt" timestamp(3) NOT NULL, "deletedAt" timestamp(3)
);
CREATE TABLE "Comment" (
  "id" text PRIMARY KEY, "body" text NOT NULL,
  "issueId" text NOT NULL REFERENCES "Issue", "authorId" text NOT NULL REFERENCES "User"
);
CREATE TABLE "_IssueToLabel" (
  "A" text NOT NULL REFERENCES "Issue", "B" text NOT NULL REFERENCES "Label", PRIMARY KEY ("A", "B")
);
CREATE TABLE "_Watchers" ("A" text NOT NULL REFERENCES "Issue", "B" text NOT NULL REFERENCES "User");
CREATE UNIQUE INDEX ON "_Watchers" ("A", "B");

CREATE FUNCTION cuid(n int) RETURNS text RETURN 'c' || left(md5(n::text), 24);
INSERT INTO "Team" VALUES (cuid(0), 'Field'), (cuid(1), 'Lab');
INSERT INTO "User" (id, email, name, "teamId")
SELECT cuid(n), 'user' || n || '@example.org', 'User ' || nullif(n, 0), cuid(n % 2)
FROM generate_series(0, 5) AS n;
INSERT INTO "Project" VALUES (cuid(0), 'Pond survey', 'pond'), (cuid(1), 'River gauges', 'river');
INSERT INTO "Label" VALUES (cuid(0), 'red', 'bug'), (cuid(1), 'blue', 'hardware'), (cuid(2), 'red', 'docs');
INSERT INTO "Issue"
SELECT cuid(n),
  (ARRAY['Logger', 'Pump', 'Sensor', 'Map'])[n % 4 + 1] || ' ' || n || (ARRAY[' leaks', ' drifts', ' is offline'])[n % 3 + 1],
  'The readings of unit ' || n || ' were wrong after the storm, and it has to be checked on site.',
  (enum_range(NULL::"Status"))[n % 3 + 1], n % 4 + 1, n * 37 % 500, n % 7 = 0,
  (enum_range(NULL::"Channel"))[1:n % 3 + 1], 1, 1000 + n, cuid(n % 2), cuid(n % 6), cuid(0),
  timestamp '2024-06-01' + n * interval '2 days', timestamp '2024-01-01 02:00' + n * interval '3 days',
  timestamp '2025-01-01' + n * interval '1 hour', NULL
FROM generate_series(1, 120) AS n;
INSERT INTO "_IssueToLabel" SELECT cuid(n), cuid(n / 5 % 3) FROM generate_series(1, 100) AS n;
INSERT INTO "_Watchers" SELECT cuid(n), cuid(n % 5) FROM generate_series(1, 60) AS n;
