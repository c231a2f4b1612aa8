/** What lexql throws. Its message holds none of the SQL, which may be secret. */
export class LexqlError extends Error {
  /**
   * The kind of error. A `FaultError` is a lexical error in the SQL. A plain `Error` means that
   * `lexql.wasm` is from another version of the package.
   */
  declare name: "DialectError" | "Error" | "FaultError" | "NotReadOnlyError" | "ScriptError";
  /** A stable name for the cause, such as `unclosed-string`. */
  declare code: string;
  /** The offset at which it starts, if it has a position. */
  declare start: number | null;
  /** The offset after it. */
  declare end: number | null;
  /** Its line, from 1. */
  declare line: number | null;
  /** Its column in characters, from 1. */
  declare column: number | null;
}
