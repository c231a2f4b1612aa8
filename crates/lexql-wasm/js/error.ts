/** What lexql throws. Its message holds none of the SQL, which may be secret. */
export class LexqlError extends Error {
  /** What went wrong, as Python's classes name it. */
  declare name: "DialectError" | "FaultError" | "NotReadOnlyError" | "ScriptError";
  /** A lasting name for the cause, such as `unclosed-string`. */
  declare code: string;
  /** The offset at which it starts, if it has a place. */
  declare start: number | null;
  /** The offset after it. */
  declare end: number | null;
  /** Its line, from 1. */
  declare line: number | null;
  /** Its column in characters, from 1. */
  declare column: number | null;
}
