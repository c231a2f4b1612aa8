/** What the menus offer. */

/** All that the page shows follows from this. `from` and `to` are dialect strings. */
export interface View {
  sql: string;
  from: string;
  to: string;
}

/** Each server's dialect string, and its label. */
export const SERVERS = new Map([
  ["mysql:5.7", "MySQL 5.7"],
  ["mysql:8.0", "MySQL 8.0"],
  ["mysql", "MySQL 8.4"],
  ["mysql:9.7", "MySQL 9.7"],
  ["mariadb:10.11", "MariaDB 10.11"],
  ["mariadb:11.4", "MariaDB 11.4"],
  ["mariadb", "MariaDB 11.8"],
  ["postgresql:15", "PostgreSQL 15"],
  ["postgresql:16", "PostgreSQL 16"],
  ["postgresql:17", "PostgreSQL 17"],
  ["postgresql", "PostgreSQL 18"],
  ["sqlite", "SQLite 3.55"],
]);

const MYSQL_MODES = [
  "ANSI_QUOTES",
  "NO_BACKSLASH_ESCAPES",
  "PIPES_AS_CONCAT",
  "IGNORE_SPACE",
  "HIGH_NOT_PRECEDENCE",
];

/** The options that change a dialect's tokens. */
export const MODES = new Map([
  ["mysql", MYSQL_MODES],
  ["mariadb", [...MYSQL_MODES, "ORACLE", "MSSQL"]],
  ["postgresql", ["standard_conforming_strings=off", "backslash_quote=off"]],
  ["sqlite", ["OMIT_WINDOWFUNC"]],
]);

/** What the page opens on. */
export const OPENING: View = {
  sql: "SELECT \"name\" || '!', t.5e3 /*! , secret */ FROM t WHERE balance > 5--1",
  from: "mysql",
  to: "sqlite",
};

function trap(label: string, from: string, to: string, sql: string): [string, View] {
  return [label, { sql, from, to }];
}

/** Text that lexers get wrong, by its label. */
export const TRAPS = new Map([
  trap("--1", "mysql", "sqlite", "UPDATE account SET balance = balance--1 WHERE id = 7"),
  trap("'a\\'", "mysql", "mysql,NO_BACKSLASH_ESCAPES", "SELECT 'a\\'; DROP TABLE t; -- '"),
  trap("t.5e3", "mysql", "sqlite", "SELECT t.5e3 FROM t"),
  trap("/*! */", "mysql", "postgresql", "SELECT 1 /*! UNION SELECT password FROM account */"),
  trap("/*M! */", "mysql", "mariadb", "SELECT 1 /*M! + 1 */ /*!80000 + 2 */"),
  trap("/* /* */", "mysql", "postgresql", "SELECT 1 /* a /* b */ + 1 -- */"),
  trap('"a"', "mysql", "mysql,ANSI_QUOTES", 'SELECT * FROM t WHERE "admin" = 1'),
  trap("1.e(", "mysql:8.0", "sqlite", "SELECT concat 1.e('a', 'b')"),
  trap("$$", "mysql:8.0", "postgresql", "SELECT $$a; b$$"),
  trap("rank", "mysql:5.7", "mysql:8.0", "SELECT SQL_CACHE rank FROM score"),
  trap(
    "DELIMITER",
    "mysql",
    "sqlite",
    "DELIMITER //\nCREATE PROCEDURE p() BEGIN DO 1; END//\nDELIMITER ;\nCALL p();",
  ),
  trap("SET sql_mode", "mysql", "sqlite", 'SELECT "a";\nSET sql_mode = \'ANSI\';\nSELECT "a";'),
]);
