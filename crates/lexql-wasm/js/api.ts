/**
 * The functions. A dialect is a string such as `"mysql:8.0,ANSI_QUOTES"`, `"mariadb"`,
 * `"postgresql"` or `"sqlite"`. A string holds characters, so no character set applies to it.
 */

import { ask, fail, type Failure } from "./engine.js";
import type * as Types from "./types.js";

export { LexqlError } from "./error.js";
export type * from "./types.js";

interface PackedTokens {
  sorts: Pick<Types.Token, "kind" | "server" | "reserved" | "error" | "warning">[];
  rows: number[];
  values: string[];
}

type PackedStatement = [
  kind: string,
  start: number,
  end: number,
  line: number,
  verb: string | null,
  sent: string | null,
  newDialect: string | null,
  notices: Types.Notice[],
];

/** A misspelt option that was passed over would give a wrong answer. */
function given(options: unknown, known: string[]): [string, unknown][] {
  const isObject = typeof options === "object" && options !== null && !Array.isArray(options);
  if (!isObject || Object.keys(options).some((name) => !known.includes(name))) {
    throw new TypeError(`the options must be an object with no keys but ${known.join(", ")}`);
  }
  return Object.entries(options).filter(([, value]) => value !== undefined);
}

function flags(options: object, ...known: string[]): string[] {
  return given(options, known).flatMap(([name, isSet]) => {
    if (typeof isSet !== "boolean") throw new TypeError(`${name} must be true or false`);
    return isSet ? [name] : [];
  });
}

function refusal(sql: string, dialect: string, options: Types.ReadOnlyOptions): Failure | null {
  const allow = given(options, ["allow"])[0]?.[1] ?? [];
  if (!Array.isArray(allow)) throw new TypeError("allow must be an array of names");
  return ask("refusal", sql, dialect, ...(allow as string[])) as Failure | null;
}

/**
 * The tokens of one query, as the server would cut it. Blanks, comments and version-comment markers
 * are left out unless `trivia` is set. Bad SQL throws nothing: a fault is a token of that kind.
 */
export function tokens(
  sql: string,
  dialect = "mysql",
  options: { trivia?: boolean } = {},
): Types.Token[] {
  const { sorts, rows, values } = ask(
    "tokens",
    sql,
    dialect,
    ...flags(options, "trivia"),
  ) as PackedTokens;
  const all: Types.Token[] = [];
  for (let at = 0, nextValue = 0; at < rows.length; at += 4) {
    const { kind, server, reserved, error, warning } = sorts[rows[at]];
    const start = rows[at + 1];
    const end = rows[at + 2];
    const text = sql.slice(start, end);
    const value = rows[at + 3] === 0 ? null : rows[at + 3] === 1 ? text : values[nextValue++];
    all.push({ kind, text, start, end, server, value, reserved, error, warning });
  }
  return all;
}

/**
 * The statements of a script, as the database's own client would send them. It follows `DELIMITER`,
 * triggers and `SET sql_mode`. `everything` also gives what stands between statements, such as the
 * lines of a `COPY`; the texts then add up to the script.
 */
export function split(
  sql: string,
  dialect = "mysql",
  options: Types.ScriptOptions & { everything?: boolean } = {},
): Types.Statement[] {
  const packed = ask(
    "split",
    sql,
    dialect,
    ...flags(options, "routines", "everything"),
  ) as PackedStatement[];
  return packed.map(([kind, start, end, line, verb, sent, newDialect, notices]) => {
    const text = sql.slice(start, end);
    dialect = newDialect ?? dialect;
    return { kind, text, sent: sent ?? text, start, end, line, verb, dialect, notices };
  });
}

/**
 * The query with `?` for each literal, and without comments. A fault is a `?` too, after which
 * nothing is written, so a query that was cut short leaks nothing.
 */
export function redact(sql: string, dialect = "mysql"): string {
  return ask("redact", sql, dialect) as string;
}

/**
 * The hash and text that MySQL's `performance_schema` groups the query by. MariaDB and MySQL 5.7
 * get those of MySQL 8.0. A query with a fault throws a `FaultError`.
 */
export function digest(sql: string, dialect = "mysql"): Types.Digest {
  return ask("digest", sql, dialect) as Types.Digest;
}

/** As `digest`, for any dialect: lexql's own key for grouping queries, which no server has. */
export function fingerprint(sql: string, dialect = "mysql"): Types.Digest {
  return ask("fingerprint", sql, dialect) as Types.Digest;
}

/** Whether `sql` is one query that is known to change nothing. */
export function isReadOnly(
  sql: string,
  dialect = "mysql",
  options: Types.ReadOnlyOptions = {},
): boolean {
  return refusal(sql, dialect, options) === null;
}

/** As `isReadOnly`, but it throws a `NotReadOnlyError` with the reason and its place. */
export function checkReadOnly(
  sql: string,
  dialect = "mysql",
  options: Types.ReadOnlyOptions = {},
): void {
  const failure = refusal(sql, dialect, options);
  if (failure) fail(failure);
}

/**
 * Where `source` and `target` read the script differently, in order. Those whose `meaning` is false
 * change nothing that the server does. Grammar, types and functions are beyond a lexer.
 */
export function diff(
  sql: string,
  source: string,
  target: string,
  options: Types.ScriptOptions = {},
): Types.Difference[] {
  const found = ask(
    "diff",
    sql,
    source,
    target,
    ...flags(options, "routines"),
  ) as Types.Difference[];
  return found.map((it) => ({ ...it, text: sql.slice(it.start, it.end) }));
}

/**
 * The script of `source` with its strings, blobs, names and comments spelled for `target`. It mends
 * spelling, and no types, functions or grammar.
 */
export function fix(
  sql: string,
  source: string,
  target: string,
  options: Types.ScriptOptions = {},
): Types.Fixed {
  return ask("fix", sql, source, target, ...flags(options, "routines")) as Types.Fixed;
}
