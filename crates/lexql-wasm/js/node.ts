/** The entry point for Node. It awaits nothing, so that `require` can load it too. */

import { readFileSync } from "node:fs";
import { use } from "./engine.js";

use(new WebAssembly.Module(readFileSync(new URL("lexql.wasm", import.meta.url))));

export * from "./api.js";
