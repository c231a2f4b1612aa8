/** The entry point for browsers. It fetches `lexql.wasm` from beside itself. */

import { use } from "./engine.js";

const response = await fetch(new URL("./lexql.wasm", import.meta.url));
if (!response.ok) throw new Error(`cannot fetch ${response.url}: status ${response.status}`);
// Not streamed, which would depend on the type that the server sends.
use(await WebAssembly.compile(await response.arrayBuffer()));

export * from "./api.js";
