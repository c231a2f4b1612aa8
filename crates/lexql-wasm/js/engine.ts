/** Calls the WebAssembly module, whose three exports are defined in `src/lib.rs`. */

import { LexqlError } from "./error.js";

interface Exports {
  memory: WebAssembly.Memory;
  reserve(length: number): number;
  answer(requestLength: number): number;
  answer_len(): number;
}

/** The fields of an error. */
export type Failure = Omit<LexqlError, "stack" | "cause">;

/** Memory never shrinks, so an instance that has grown past this is dropped. */
const MAX_REUSED_MEMORY = 64 << 20;

/** No shorter text can fill the memory, so a failure on it has another cause. */
const LARGE_TEXT_LENGTH = 1 << 20;

/** Separates the strings of a request. This byte never occurs in UTF-8. */
const SEPARATOR = 0xff;
const NO_POSITION = { start: null, end: null, line: null, column: null };
const encoder = new TextEncoder();
const decoder = new TextDecoder();
let compiled: WebAssembly.Module;
/** The instance for the next call, unless the last call failed or used too much memory. */
let reusableInstance: Exports | undefined;

/** Sets the compiled module. Each entry point calls this before anything else can run. */
export function use(module: WebAssembly.Module): void {
  compiled = module;
}

/** Throws `failure` as an error. */
export function fail({ message, ...fields }: Failure): never {
  throw Object.assign(new LexqlError(message), fields);
}

/** Throws if `sql` has half a surrogate pair, which the encoder would silently turn into U+FFFD. */
function refuseLoneSurrogate(sql: string): void {
  if (sql.isWellFormed()) return;
  const start = sql.search(/\p{Surrogate}/u);
  const lines = sql.slice(0, start).split("\n");
  const line = lines.length;
  const column = Array.from(lines.at(-1) ?? "").length + 1;
  const message = `line ${line}, column ${column}: a lone surrogate is not a character; remove it`;
  fail({
    name: "ScriptError",
    code: "lone-surrogate",
    message,
    start,
    end: start + 1,
    line,
    column,
  });
}

/** Copies the request and the SQL into the module's memory, and returns the JSON of its answer. */
function exchange(request: Uint8Array, sql: Uint8Array): string {
  const engine =
    reusableInstance ?? (new WebAssembly.Instance(compiled).exports as unknown as Exports);
  // A call that runs out of memory can stop anywhere, so an instance is reused only after success.
  reusableInstance = undefined;
  // Addresses arrive as signed 32-bit integers, and `>>> 0` makes them unsigned.
  const inputAddress = engine.reserve(request.length + sql.length) >>> 0;
  const input = new Uint8Array(engine.memory.buffer, inputAddress);
  input.set(request);
  input.set(sql, request.length);
  const answerAddress = engine.answer(request.length) >>> 0;
  const answerBytes = new Uint8Array(engine.memory.buffer, answerAddress, engine.answer_len());
  const answer = decoder.decode(answerBytes);
  if (engine.memory.buffer.byteLength <= MAX_REUSED_MEMORY) reusableInstance = engine;
  return answer;
}

/** Encodes the strings of a request as UTF-8, with a separator between them. */
function encodeRequest(fields: string[]): Uint8Array {
  const withLeadingSeparator = fields.flatMap((field) => [SEPARATOR, ...encoder.encode(field)]);
  return Uint8Array.from(withLeadingSeparator.slice(1));
}

/**
 * Runs one of the jobs in `src/jobs.rs` on `sql`, and returns its result or throws its error.
 * `fields` are the dialect and the job's own arguments.
 */
export function ask(job: string, sql: string, ...fields: string[]): unknown {
  if (typeof sql !== "string") throw new TypeError(`the SQL must be a string, not ${typeof sql}`);
  for (const field of fields) {
    if (typeof field !== "string") {
      throw new TypeError(`a dialect or a function's name must be a string, not ${typeof field}`);
    }
  }
  refuseLoneSurrogate(sql);
  const request = encodeRequest([job, ...fields]);
  let json: string;
  try {
    json = exchange(request, encoder.encode(sql));
  } catch (cause) {
    if (sql.length < LARGE_TEXT_LENGTH) throw cause;
    const message =
      "the text or its result is too large for WebAssembly or a string; split it first";
    const error = new LexqlError(message, { cause });
    throw Object.assign(error, { name: "ScriptError", code: "too-long" }, NO_POSITION);
  }
  const { Ok, Err } = JSON.parse(json) as { Ok?: unknown; Err?: Failure };
  return Err ? fail(Err) : Ok;
}
