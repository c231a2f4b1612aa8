/** What the functions return. Offsets count UTF-16 units: `sql.slice(start, end)` is the text. */

/** A part of the SQL that was given. */
export interface Span {
  /** The offset at which it starts. */
  start: number;
  /** The offset after it. */
  end: number;
}

/** One token. */
export interface Token extends Span {
  /** `keyword`, `name`, `quoted_name`, `string`, `integer`, `mark`, `fault` and so on. */
  kind: string;
  /** Its text. */
  text: string;
  /** The server's name for it, such as `SELECT_SYM`. Null for blanks and comments. */
  server: string | null;
  /** What a string, name or keyword stands for, without quotes and escapes. Null for the rest. */
  value: string | null;
  /** Whether it is a keyword that must be quoted to be a name. */
  reserved: boolean;
  /** Why the server refuses it, such as `unclosed-string`. */
  error: string | null;
  /** How it could mislead a reader, such as `dropped-number`. */
  warning: string | null;
}

/** Something wrong or doubtful in a statement. */
export interface Notice extends Span {
  /** A lasting name for it, such as `unclosed`. */
  code: string;
  /** The same in words. */
  message: string;
  /** An error is what the client or the server refuses. */
  severity: "error" | "warning";
}

/** A statement from its first token to its last, without its terminator. */
export interface Statement extends Span {
  /** `statement`. With `everything` also `terminator`, `command`, `trivia`, `data` or `skipped`. */
  kind: string;
  /** Its text. */
  text: string;
  /** What the server gets: its text without any command of the client that stands inside it. */
  sent: string;
  /** The line on which it starts, counted from 1. */
  line: number;
  /** Its first keyword in upper case, or for `WITH` that of the main statement. */
  verb: string | null;
  /** The session that it is read under, after the `SET`s before it, as a dialect string. */
  dialect: string;
  /** What the client finds wrong in it, such as a quote that is never closed. */
  notices: Notice[];
}

/** A key for grouping queries. */
export interface Digest {
  /** In hex digits. */
  hash: string;
  /** The query without its literals. */
  text: string;
}

/** A token, terminator or client command, as one side of a difference reads it. */
export interface Reading extends Span {
  /** As that of a token or a statement. */
  kind: string;
  /** The server's name for it. */
  server: string | null;
}

/** A region that two dialects read differently. */
export interface Difference extends Span {
  /** Its class, such as `quote` or `reserved`. */
  kind: string;
  /** Whether the text means something else on the other side. */
  meaning: boolean;
  /** Its text. */
  text: string;
  /** Its line, from 1. */
  line: number;
  /** Its column in characters, from 1. */
  column: number;
  /** What differs, in words. */
  message: string;
  /** What to do about it. */
  suggestion: string | null;
  /** What `fix` writes for its first token. */
  spelling: string | null;
  /** The first 1,000 readings of the source dialect. */
  source: Reading[];
  /** Those of the target dialect. */
  target: Reading[];
}

/** Something that `fix` left as it was. */
export interface Unfixed extends Span {
  /** A lasting name for the obstacle. */
  code: string;
  /** The same in words. */
  message: string;
  /** Its line, from 1. */
  line: number;
}

/** A mended script. */
export interface Fixed {
  /** The script, spelled for the target. */
  text: string;
  /** What the two sides still read differently. */
  unfixed: Unfixed[];
}

/** How a script is read. */
export interface ScriptOptions {
  /** Keeps the body of a MySQL routine whole without another delimiter. */
  routines?: boolean;
}

/** What passes as read-only. */
export interface ReadOnlyOptions {
  /** Functions that may be called besides the harmless built-in ones. */
  allow?: readonly string[];
}
