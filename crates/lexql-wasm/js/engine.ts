/** The other end of `src/lib.rs`. */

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
const KEPT_BYTES = 64 << 20;

/** No shorter text can fill the memory, so a failure on it has another cause. */
const LARGE = 1 << 20;

const SEPARATOR = 0xff;
const NO_PLACE = { start: null, end: null, line: null, column: null };
const encoder = new TextEncoder();
const decoder = new TextDecoder();
let compiled: WebAssembly.Module;
let kept: Exports | undefined;

/** Each entry point calls this before anything else can run. */
export function use(module: WebAssembly.Module): void {
  compiled = module;
}

/** Throws `failure` as an error. */
export function fail({ message, ...fields }: Failure): never {
  throw Object.assign(new LexqlError(message), fields);
}

/** An encoder would put U+FFFD in its place, and that is not the text that was given. */
function refuseLoneSurrogate(sql: string): void {
  if (sql.isWellFormed()) return;
  const start = sql.search(/\p{Surrogate}/u);
  const lines = sql.slice(0, start).split("\n");
  const [line, column] = [lines.length, Array.from(lines.at(-1) ?? "").length + 1];
  const message = `line ${line}, column ${column}: half of a surrogate pair is no character`;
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

function exchange(request: Uint8Array, sql: Uint8Array): string {
  const engine = kept ?? (new WebAssembly.Instance(compiled).exports as unknown as Exports);
  // A call that runs out of memory ends anywhere, so its instance is not kept.
  kept = undefined;
  const room = engine.reserve(request.length + sql.length) >>> 0;
  const input = new Uint8Array(engine.memory.buffer, room);
  input.set(request);
  input.set(sql, request.length);
  const at = engine.answer(request.length) >>> 0;
  const answer = decoder.decode(new Uint8Array(engine.memory.buffer, at, engine.answer_len()));
  if (engine.memory.buffer.byteLength <= KEPT_BYTES) kept = engine;
  return answer;
}

/** Does one of the jobs in `src/jobs.rs`. */
export function ask(job: string, sql: string, ...fields: string[]): unknown {
  if (typeof sql !== "string") throw new TypeError(`the SQL must be a string, not ${typeof sql}`);
  for (const it of fields.filter((it) => typeof it !== "string")) {
    throw new TypeError(`a dialect or a function's name must be a string, not ${typeof it}`);
  }
  refuseLoneSurrogate(sql);
  const parts = [job, ...fields].flatMap((it) => [SEPARATOR, ...encoder.encode(it)]);
  const request = Uint8Array.from(parts.slice(1));
  let json: string;
  try {
    json = exchange(request, encoder.encode(sql));
  } catch (cause) {
    if (sql.length < LARGE) throw cause;
    const message = "the text or its answer is too large for WebAssembly's memory or a string";
    const error = new LexqlError(message, { cause });
    throw Object.assign(error, { name: "ScriptError", code: "too-long" }, NO_PLACE);
  }
  const { Ok, Err } = JSON.parse(json) as { Ok?: unknown; Err?: Failure };
  return Err ? fail(Err) : Ok;
}
