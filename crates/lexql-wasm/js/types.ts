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
  /**
   * `keyword`, `name` (an identifier), `quoted_name`, `string`, `integer`, `mark` (an operator or
   * punctuation), `fault` (a lexical error) and so on.
   */
  kind: string;
  /** Its text. */
  text: string;
  /** The server's name for it, such as `SELECT_SYM`. Null for whitespace and comments. */
  server: string | null;
  /** A string, identifier or keyword without its quotes and escapes. Null for other tokens. */
  value: string | null;
  /** Whether it is a keyword that must be quoted to be used as an identifier. */
  reserved: boolean;
  /** The code of its lexical error, such as `unclosed-string`. */
  error: string | null;
  /** How it could mislead a reader, such as `dropped-number`. */
  warning: string | null;
}

/** Something wrong, doubtful or left out. */
export interface Notice extends Span {
  /** A stable name for it, such as `unclosed`. */
  code: string;
  /** What is wrong, in words. */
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
  /** What the server gets: its text without any embedded client commands. */
  sent: string;
  /** The line on which it starts, counted from 1. */
  line: number;
  /** The statement type: its first keyword in upper case, or after `WITH` the main statement's. */
  verb: string | null;
  /** The session in which it is read, after the `SET`s before it, as a dialect string. */
  dialect: string;
  /**
   * What the client finds wrong in it, such as a quote that is never closed. Without `everything`
   * they also cover the text up to the next statement, and say where data or a client command such
   * as `source` was left out.
   */
  notices: Notice[];
}

/** A key for grouping queries. */
export interface Digest {
  /** The hash, in hex digits. */
  hash: string;
  /** The query without its literals. */
  text: string;
}

/** A token, terminator or client command, as one side of a difference reads it. */
export interface Reading extends Span {
  /** The `kind` of a token or of a statement. */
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
  /** The first 1,000 readings of the target dialect. */
  target: Reading[];
}

/** Something that `fix` could not rewrite. */
export interface Unfixed extends Span {
  /** A stable name for the obstacle. */
  code: string;
  /** What is wrong, in words. */
  message: string;
  /** Its line, from 1. */
  line: number;
}

/** A rewritten script. */
export interface Fixed {
  /** The script, spelled for the target. */
  text: string;
  /** What the two dialects still read differently. */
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
