// What makes the package feel like JavaScript: offsets, errors, types, size.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";
import { inCrate, lexql, packed, run, write } from "./installed.js";

const DIALECTS = ["mysql", "mysql:5.7,gbk", "mariadb,ORACLE", "postgresql,SJIS", "sqlite"];
const BITS = [..."'\"`\\;\n#$@.-/*!?:[]() \0é😀\ufeff", "1e", "1.e", "x'", "--", "/*", "*/", "||"];
BITS.push("SELECT ", "DELIMITER ", "SET NAMES gbk;", "COPY t FROM stdin;\n", "\\g", "\\w");

test("it is under 450 kB gzipped, without the playground", () => {
  assert.ok(packed.size < 450_000, `${packed.size} bytes`);
  assert.ok(packed.files.every(({ path }) => !/playground|html/.test(path)));
});

test("a token has the fields that Python's has", () => {
  assert.deepEqual(lexql.tokens("/* 😀 */ 'é''' -- c"), [
    {
      ...{ kind: "string", text: "'é'''", start: 9, end: 14, server: "TEXT_STRING", value: "é'" },
      ...{ reserved: false, error: null, warning: null },
    },
  ]);
});

test("statements follow the session", () => {
  const script = "SET sql_mode = 'ANSI_QUOTES';\nDELIMITER //\nDO \\w \"😀\"//SELECT 'b";
  const [, second, third] = lexql.split(script);
  assert.deepEqual([second.line, second.verb, second.text], [3, "DO", 'DO \\w "😀"']);
  assert.equal(lexql.tokens(second.sent, second.dialect)[1].kind, "quoted_name");
  assert.equal(third.dialect, second.dialect);
  assert.equal(script.slice(third.notices[0].start), "'b");
});

test("what split leaves out has a notice", (context) => {
  const script = "COPY t FROM stdin;\n😀\n\\.\nSELECT 1;\n\\i a.sql";
  const about = ({ code, start, end }) => [code, script.slice(start, end)];
  assert.deepEqual(
    lexql.split(script, "pg").map(({ notices }) => notices.map(about)),
    [[["data-left-out", "😀\n\\.\n"]], [["command-left-out", "\\i a.sql"]]],
  );
  const warn = context.mock.method(console, "warn", () => {});
  assert.deepEqual([lexql.split(".mode csv", "sqlite"), warn.mock.callCount()], [[], 0]);
  assert.deepEqual([lexql.split(".read a", "sqlite"), warn.mock.callCount()], [[], 1]);
});

test("a digest reads brackets as MariaDB does", () => {
  assert.equal(lexql.digest("SELECT [a'b]", "mariadb,MSSQL").text, "SELECT `a'b`");
});

test("too many results are refused, and the limit is named", () => {
  for (const [call, message] of [
    [() => lexql.split("1;".repeat(5_000_001)), /5000000 statements/],
    [() => lexql.tokens(",".repeat(10_000_001)), /10000000 tokens/],
  ]) {
    assert.throws(call, { name: "ScriptError", code: "too-long", message });
  }
  assert.equal(lexql.split("1;".repeat(200_002)).length, 200_002);
});

test("offsets slice the string", () => {
  let seed = 1;
  const below = (limit) => (seed = (seed * 48271) % 0x7fffffff) % limit;
  const pick = (list) => list[below(list.length)];
  for (let round = 0; round < 5000; round++) {
    const sql = Array.from({ length: below(12) }, () => pick(BITS)).join("");
    const [source, target] = [pick(DIALECTS), pick(DIALECTS)];
    const tokens = lexql.tokens(sql, source, { trivia: true });
    for (const parts of [tokens, lexql.split(sql, source, { everything: true })]) {
      assert.equal(parts.map(({ text }) => text).join(""), sql);
      assert.ok(parts.every(({ text }) => text.isWellFormed()));
    }
    const left = lexql.fix(sql, source, target).unfixed;
    for (const { start, end } of [...left, ...lexql.diff(sql, source, target)]) {
      assert.ok(start <= end && end <= sql.length, sql);
    }
  }
});

test("a difference is explained and mended", () => {
  const sql = "SELECT '😀', a || b";
  const [it] = lexql.diff(sql, "mysql", "sqlite").filter(({ meaning }) => meaning);
  assert.deepEqual([it.kind, it.text, it.column, it.spelling], ["operator", "||", 15, "OR"]);
  assert.deepEqual(lexql.fix(sql, "mysql", "sqlite"), { text: "SELECT '😀', a OR b", unfixed: [] });
});

test("errors are Errors, with places", () => {
  const { checkReadOnly, digest, split, tokens } = lexql;
  const thrown = [
    [() => digest("DO\n'😀', 'x"), { name: "FaultError", start: 9, line: 2, column: 6 }],
    [() => checkReadOnly("SELECT '😀', wipe()"), { name: "NotReadOnlyError", start: 13, end: 17 }],
    [() => split("DO '😀\ud800'"), { code: "lone-surrogate", start: 6, column: 6 }],
    [() => tokens("", "oracle"), { name: "DialectError", start: null }],
    [() => digest("", "sqlite"), { code: "no-digest" }],
  ];
  for (const [call, fields] of thrown) {
    assert.throws(call, fields);
    assert.throws(call, (error) => error instanceof lexql.LexqlError && error instanceof Error);
  }
  for (const args of [[null], ["", 8], ["", "mysql", true]]) {
    assert.throws(() => tokens(...args), TypeError);
  }
  for (const options of [null, { routine: true }, { routines: "false" }]) {
    assert.throws(() => split("", "mysql", options), TypeError);
  }
  assert.throws(() => lexql.diff("", "mysql"), TypeError);
  assert.throws(() => checkReadOnly("", "mysql", { allow: "wipe" }), TypeError);
  checkReadOnly("SELECT wipe()", "mysql", { allow: ["wipe"] });
});

test("a large script leaves it working", () => {
  assert.equal(lexql.split(`INSERT INTO t VALUES ('${"é;".repeat(30e6)}'); DO 1`).length, 2);
  assert.equal(lexql.fingerprint("select $1", "postgresql").text, "SELECT ?");
});

test("the types serve a user's compiler", () => {
  const user = `import { split, tokens, type LexqlError, type Token } from "lexql";
    export const name: LexqlError["name"] = "Error";
    export const all: Token[] = tokens(split("DO 1")[0].text, "sqlite", { trivia: true });
    // @ts-expect-error: it takes no number.
    split(1);`;
  const options = "--strict --noEmit --module nodenext --lib es2020".split(" ");
  assert.equal(run(inCrate("node_modules/.bin/tsc"), ...options, write("typed.ts", user)), "");
});

test("the manual's examples print what their comments say", () => {
  for (const page of ["README.md", "docs/javascript.md"]) {
    const blocks = [
      ...readFileSync(inCrate(`../../${page}`), "utf8").matchAll(/```js\n(.*?)```/gs),
    ];
    assert.ok(blocks.length > 0);
    for (const [, code] of blocks) {
      const said = Array.from(code.matchAll(/\/\/ (.*\n)/g), ([, line]) => line);
      assert.equal(run(process.execPath, write("example.js", code)), said.join(""));
    }
  }
});
