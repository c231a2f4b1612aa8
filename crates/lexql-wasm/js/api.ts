/**
 * The package's functions. A dialect is a string such as `"mysql:8.0,ANSI_QUOTES"`, `"mariadb"`,
 * `"postgresql"` or `"sqlite"`. The SQL is already decoded, so no character set applies to it.
 */

import { ask, fail, type Failure } from "./engine.js";
import type * as Types from "./types.js";

export { LexqlError } from "./error.js";
export type * from "./types.js";

/** The answer of `src/tokens.rs`. */
interface PackedTokens {
  /** The fields that many tokens have in common. */
  types: Pick<Types.Token, "kind" | "server" | "reserved" | "error" | "warning">[];
  /** For each token: its index in `types`, its start, its end, and where its value is. */
  numbers: number[];
  /** The values that differ from their token's text, in order. */
  values: string[];
}

const NUMBERS_PER_TOKEN = 4;

/** Where a token's value is. With any other number, the token has none. */
const VALUE_IS_TEXT = 1;
const VALUE_IS_IN_LIST = 2;

/** A statement from `src/scripts.rs`. `sent` and `newDialect` are null if they add nothing. */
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

/** The answer of `split` in `src/scripts.rs`. */
interface PackedScript {
  statements: PackedStatement[];
  /** The notices of a script that has no statement to carry them. */
  unclaimed: Types.Notice[];
}

/**
 * Returns the name and value of each option that is not undefined. It throws on an unknown option,
 * because ignoring a misspelt one would give a wrong answer.
 */
function definedOptions(options: unknown, known: string[]): [string, unknown][] {
  const isObject = typeof options === "object" && options !== null && !Array.isArray(options);
  if (!isObject || Object.keys(options).some((name) => !known.includes(name))) {
    throw new TypeError(`the options must be an object with only these keys: ${known.join(", ")}`);
  }
  return Object.entries(options).filter(([, value]) => value !== undefined);
}

/** Returns the names of the boolean options that are true. */
function enabledFlags(options: object, ...known: string[]): string[] {
  const enabled: string[] = [];
  for (const [name, value] of definedOptions(options, known)) {
    if (typeof value !== "boolean") throw new TypeError(`${name} must be true or false`);
    if (value) enabled.push(name);
  }
  return enabled;
}

/** Returns why `sql` is not read-only, or null if it is. */
function refusal(sql: string, dialect: string, options: Types.ReadOnlyOptions): Failure | null {
  const allow = new Map(definedOptions(options, ["allow"])).get("allow") ?? [];
  if (!Array.isArray(allow)) throw new TypeError("allow must be an array of function names");
  return ask("refusal", sql, dialect, ...(allow as string[])) as Failure | null;
}

/**
 * Tokenizes one query exactly as the server would. Whitespace, comments and version-comment markers
 * are left out unless `trivia` is set. Bad SQL throws nothing: a lexical error is a token of the
 * kind `fault`.
 */
export function tokens(
  sql: string,
  dialect = "mysql",
  options: { trivia?: boolean } = {},
): Types.Token[] {
  const flags = enabledFlags(options, "trivia");
  const { types, numbers, values } = ask("tokens", sql, dialect, ...flags) as PackedTokens;
  const unpacked: Types.Token[] = [];
  let nextValue = 0;
  for (let index = 0; index < numbers.length; index += NUMBERS_PER_TOKEN) {
    const { kind, server, reserved, error, warning } = types[numbers[index]];
    const start = numbers[index + 1];
    const end = numbers[index + 2];
    const valueSource = numbers[index + 3];
    const text = sql.slice(start, end);
    let value: string | null = null;
    if (valueSource === VALUE_IS_TEXT) {
      value = text;
    } else if (valueSource === VALUE_IS_IN_LIST) {
      value = values[nextValue++];
    }
    unpacked.push({ kind, text, start, end, server, value, reserved, error, warning });
  }
  return unpacked;
}

/**
 * Splits a script into statements, as the database's own client would send them. It tracks
 * `DELIMITER`, triggers and `SET sql_mode`. `everything` also returns what stands between
 * statements, such as the lines of a `COPY`; the texts then add up to the script. Without it, the
 * statements' `notices` say what was left out, or `console.warn` does if there is no statement.
 */
export function split(
  sql: string,
  dialect = "mysql",
  options: Types.ScriptOptions & { everything?: boolean } = {},
): Types.Statement[] {
  const flags = enabledFlags(options, "routines", "everything");
  const { statements, unclaimed } = ask("split", sql, dialect, ...flags) as PackedScript;
  for (const { start, message } of unclaimed) console.warn(`lexql: offset ${start}: ${message}`);
  let currentDialect = dialect;
  return statements.map(([kind, start, end, line, verb, sent, newDialect, notices]) => {
    const text = sql.slice(start, end);
    currentDialect = newDialect ?? currentDialect;
    return {
      kind,
      text,
      sent: sent ?? text,
      start,
      end,
      line,
      verb,
      dialect: currentDialect,
      notices,
    };
  });
}

/**
 * Replaces each literal with `?`, and removes the comments. A lexical error also becomes a `?` and
 * ends the output, so a truncated query leaks nothing.
 */
export function redact(sql: string, dialect = "mysql"): string {
  return ask("redact", sql, dialect) as string;
}

/**
 * Computes the hash and text by which MySQL's `performance_schema` groups the query. MariaDB and
 * MySQL 5.7 get the digests of MySQL 8.0. A lexical error throws a `FaultError`.
 */
export function digest(sql: string, dialect = "mysql"): Types.Digest {
  return ask("digest", sql, dialect) as Types.Digest;
}

/** Like `digest`, but for any dialect. The result is lexql's own, and matches no server's. */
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

/** Like `isReadOnly`, but throws a `NotReadOnlyError` with the reason and its position. */
export function checkReadOnly(
  sql: string,
  dialect = "mysql",
  options: Types.ReadOnlyOptions = {},
): void {
  const failure = refusal(sql, dialect, options);
  if (failure) fail(failure);
}

/**
 * Lists where the dialects `source` and `target` read the script differently, in order. A
 * difference whose `meaning` is false changes nothing that the server does. Only tokens are
 * compared, and not grammar, types or functions.
 */
export function diff(
  sql: string,
  source: string,
  target: string,
  options: Types.ScriptOptions = {},
): Types.Difference[] {
  const flags = enabledFlags(options, "routines");
  const differences = ask("diff", sql, source, target, ...flags) as Types.Difference[];
  return differences.map((difference) => ({
    ...difference,
    text: sql.slice(difference.start, difference.end),
  }));
}

/**
 * Rewrites the strings, blobs, identifiers and comments of a `source` script for `target`. It
 * changes how tokens are spelled, and not types, functions or grammar.
 */
export function fix(
  sql: string,
  source: string,
  target: string,
  options: Types.ScriptOptions = {},
): Types.Fixed {
  return ask("fix", sql, source, target, ...enabledFlags(options, "routines")) as Types.Fixed;
}
