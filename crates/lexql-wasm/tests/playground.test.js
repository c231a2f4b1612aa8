// The page, in headless Chromium. With SCREENSHOTS=FOLDER it also saves pictures there.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import test, { after } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import sirv from "sirv";

const server = createServer(sirv(fileURLToPath(new URL("../dist", import.meta.url))));
await once(server.listen(0, "127.0.0.1"), "listening");
const home = `http://127.0.0.1:${server.address().port}/`;
const browser = await chromium.launch({
  executablePath:
    process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim(),
  args: ["--disable-quic", "--disable-background-networking"],
});
after(() => browser.close().then(() => server.close()));

/** Whatever else a test does, the page logs no error and asks no other site. */
function onPage(name, check, { view, ...options } = {}) {
  test(name, async () => {
    const page = await browser.newPage({ viewport: { width: 1060, height: 760 }, ...options });
    const problems = [];
    page.on("pageerror", (error) => problems.push(error));
    page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
    page.on("request", (request) => request.url().startsWith(home) || problems.push(request.url()));
    await page.goto(view ? `${home}#${new URLSearchParams(view)}` : home);
    await page.locator("#details > *").waitFor();
    await check(page);
    await page.close();
    assert.deepEqual(problems, []);
  });
}

const row = (page, number) => page.locator(`.row:nth-child(${number}) .token`).allTextContents();
const details = (page) => page.locator("#details").textContent();

for (const [name, options] of Object.entries({
  light: { colorScheme: "light" },
  dark: { colorScheme: "dark" },
  phone: { viewport: { width: 340, height: 700 }, hasTouch: true },
})) {
  const check = async (page) => {
    if (process.env.SCREENSHOTS) {
      await page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png`, fullPage: true });
    }
    assert.equal(await page.locator(".column.meaning").count(), 5);
    assert.equal(await page.locator("#differences .meaning").count(), 5);
    const red = await page.evaluate(() => getComputedStyle(document.body).backgroundColor.slice(4));
    assert.equal(parseInt(red) < 128, name === "dark");
    await page.fill("#sql", `SELECT '${"long".repeat(99)}' || ${"name".repeat(99)}`);
    const isTooWide = (it) => it.scrollWidth > it.clientWidth;
    for (const part of ["html", "#streams"]) assert.ok(!(await page.$eval(part, isTooWide)), part);
  };
  onPage(`it opens on a telling example, and fits: ${name}`, check, options);
}

onPage("the rows are aligned, and a token shows its name, value and states", async (page) => {
  await page.fill("#sql", "SELECT 'a\\n', 5--1");
  assert.deepEqual(await row(page, 1), ["SELECT", "'a\\n'", ",", "5", "-", "-", "1"]);
  assert.deepEqual(await row(page, 2), ["SELECT", "'a\\n'", ",", "5", "--1"]);
  const left = async (selector) => (await page.locator(selector).first().boundingBox()).x;
  assert.equal(await left(".token.comment"), await left(".token:text-is('-')"));
  await page.locator(".token.string").first().hover();
  assert.match(await details(page), /TEXT_STRINGValuea↵StatesMY_LEX_START → MY_LEX_STRING$/);
});

onPage("every trap shows a difference in meaning", async (page) => {
  const labels = (await page.locator("#traps option").allTextContents()).slice(1);
  for (const trap of ["--1", "'a\\'", "t.5e3", "/*! */"]) assert.ok(labels.includes(trap));
  for (const label of labels) {
    await page.selectOption("#traps", label);
    assert.match(await page.textContent("#summary"), /^\d+ differences? in meaning/, label);
  }
});

onPage("every server takes every one of its modes", async (page) => {
  for (const label of await page.locator("#to option").allTextContents()) {
    await page.selectOption("#to select", { label });
    for (const box of await page.locator("#to input").all()) await box.check();
    assert.match(await page.textContent("#summary"), /in meaning/, label);
  }
});

onPage("it works by keyboard, and the fragment keeps its state", async (page) => {
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press("Tab", "Tab", "Control+a");
  await page.keyboard.type('DO "é&#"');
  assert.match(await page.textContent("#differences"), /quote/);
  await press("Tab", "Tab", "Space");
  assert.doesNotMatch(await page.textContent("#differences"), /quote/);
  await press(...Array(7).fill("Tab"), "End", "ArrowDown");
  assert.match(await details(page), /sqlite.*TK_ID/);
  await press("ArrowUp", "ArrowLeft");
  assert.match(await details(page), /mysql,ANSI_QUOTES.*DO_SYM/);

  await page.waitForURL(/ANSI_QUOTES/);
  await page.reload();
  await page.locator(".token").first().waitFor();
  assert.equal(await page.inputValue("#sql"), 'DO "é&#"');
  assert.ok(await page.isChecked("#from [value=ANSI_QUOTES]"));
});

const MARKUP = "<img src=x onerror=alert(1)>";
onPage(
  "typed and linked text is only ever text",
  async (page) => {
    assert.match(await page.textContent("#summary"), /<img/);
    await page.selectOption("#from select", "mysql");
    assert.ok((await details(page)).includes(`${MARKUP}\\u{202e}`));
    assert.equal(await page.locator("img").count(), 0);
  },
  { view: { sql: `"${MARKUP}\u202e"`, from: `${MARKUP},${MARKUP}` } },
);

onPage("it follows the client, and says where long text is cut", async (page) => {
  await page.fill("#sql", "DELIMITER //\n-- a\nDO 1;//");
  assert.deepEqual(await row(page, 1), ["DELIMITER //", "-- a", "DO", "1", ";", "//"]);
  await page.fill("#sql", "SELECT 'some text', ".repeat(2000));
  assert.match(await page.textContent("#summary"), /in the first 20,000 characters/);
});
