// The recorded cases that are text. `tests/cases/README.md` has their format.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { gunzipSync } from "node:zlib";
import { inCrate, lexql } from "./installed.js";

const CASES = inCrate("../../tests/cases");

/** Returns the key of the answer that it checked. */
function check(it) {
  const { sql, routines } = it;
  const named = (key) => [it[key], it.sql_mode, it.prepare && "prepare"].filter(Boolean).join(",");
  const dialect = named("dialect");
  const inBytes = (offset) => Buffer.byteLength(sql.slice(0, offset));
  const bare = (text) => text.replace(/\s/g, "");
  const answers = {
    tokens() {
      const all = lexql.tokens(sql, dialect);
      const fault = all.findIndex((token) => token.error);
      assert.equal(fault < 0 ? undefined : inBytes(all[fault].start), it.error_at ?? undefined);
      return all.slice(0, fault < 0 ? undefined : fault).map((token, at) => {
        const row = [token.server, inBytes(token.start), inBytes(token.end)];
        const value = it.tokens[at]?.[3];
        const agrees = value != null && Buffer.from(value, "hex").toString() === token.value;
        return value == null ? row : [...row, agrees ? value : token.value];
      });
    },
    statements: () => lexql.split(sql, dialect, { routines }).map(({ text }) => text),
    statement_count: () => lexql.split(sql, dialect, { routines }).length,
    differences: () =>
      lexql
        .diff(sql, named("from"), named("to"))
        .flatMap(({ meaning, kind, start }) => (meaning ? [[kind, inBytes(start)]] : [])),
    digest: () => lexql.digest(sql, dialect).hash,
    read_only: () => lexql.isReadOnly(sql, dialect),
    redacted: () => bare(lexql.redact(sql, dialect)),
  };
  const key = Object.keys(answers).find((key) => key in it);
  if (key) assert.deepEqual(answers[key](), key === "redacted" ? bare(it[key]) : it[key]);
  return key;
}

/** A string has no character set, and no offset inside a character. */
function isText(it) {
  if (it.sql === undefined) return false;
  const bytes = Buffer.from(it.sql);
  const edges = [it.error_at, ...(it.tokens ?? []).flatMap((row) => row.slice(1, 3))];
  const hasOtherSet = (it.charset ?? "utf8").toLowerCase().slice(0, 4) !== "utf8";
  return !hasOtherSet && edges.every((at) => bytes[at] >> 6 !== 2);
}

test("every recorded case that is text agrees", (context) => {
  const counts = {};
  for (const name of readdirSync(CASES, { recursive: true }).filter((it) => /\.jsonl/.test(it))) {
    const bytes = readFileSync(join(CASES, name));
    const lines = (name.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString().trim().split("\n");
    for (const it of lines.map((line) => JSON.parse(line)).filter(isText)) {
      try {
        const key = check(it);
        if (key) counts[key] = (counts[key] ?? 0) + 1;
      } catch (cause) {
        throw new Error(`${name}: ${JSON.stringify(it)}`, { cause });
      }
    }
  }
  context.diagnostic(JSON.stringify(counts));
  assert.ok(counts.tokens > 10_000 && counts.statements > 100 && counts.differences > 100);
});
