/** Where Debian's `postgresql-15` puts its programs. */
export const binDir = process.env.POSTGRES_BIN_DIR ?? '/usr/lib/postgresql/15/bin'
