// The package as a user gets it: packed, and installed in a folder outside the checkout.

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";

export const inCrate = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
export const folder = mkdtempSync(join(tmpdir(), "lexql-"));
export const run = (program, ...args) =>
  execFileSync(program, args, { cwd: folder, encoding: "utf8" });

export function write(name, text) {
  writeFileSync(join(folder, name), text);
  return name;
}

after(() => rmSync(folder, { recursive: true }));
write("package.json", '{ "type": "module" }');
export const [packed] = JSON.parse(run("npm", "pack", "--json", inCrate("dist")));
run("npm", "install", "--offline", "--no-audit", "--no-fund", packed.filename);

const user = join(folder, write("user.js", 'export * from "lexql";'));
export const lexql = await import(pathToFileURL(user));
