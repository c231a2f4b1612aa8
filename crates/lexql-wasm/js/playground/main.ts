/** Joins the controls, the URL's fragment and the results. */

import { diff, type Difference } from "../web.js";
import { OPENING, TRAPS, type View } from "./choices.js";
import { columns, trace } from "./columns.js";
import { element, find, visible } from "./dom.js";
import { Picker } from "./picker.js";
import { drawStreams } from "./streams.js";

/** Each token is an element, and more would make typing lag. */
const MOST_CHARACTERS = 20_000;

const input = find<HTMLTextAreaElement>("#sql");
const traps = find<HTMLSelectElement>("#traps");
const pickers = [new Picker("from", changed), new Picker("to", changed)];
let saving: ReturnType<typeof setTimeout> | undefined;

function current(): View {
  return { sql: input.value, from: pickers[0].value, to: pickers[1].value };
}

function explain(it: Difference, at: number): HTMLElement {
  const help = it.suggestion ? ` Help: ${it.suggestion}.` : "";
  const effect = it.meaning ? help : " This changes no meaning.";
  const badge = element("span", "badge", String(at + 1));
  const words = visible(` ${it.message}.${effect}`, 600);
  return element("li", it.meaning ? "meaning" : "", badge, " ", element("b", "", it.kind), words);
}

function summarize(differences: Difference[], isCut: boolean): string {
  const count = differences.filter((it) => it.meaning).length;
  const others = differences.length - count;
  return [
    `${count || "No"} difference${count > 1 ? "s" : ""} in meaning`,
    others ? `, and ${others} without` : "",
    isCut ? `, in the first ${MOST_CHARACTERS.toLocaleString("en")} characters` : "",
  ].join("");
}

function draw({ sql: whole, from, to }: View): void {
  const sql = whole.slice(0, MOST_CHARACTERS).toWellFormed();
  let differences: Difference[] = [];
  try {
    differences = diff(sql, from, to);
    const sides = [from, to].map((dialect) => trace(sql, dialect));
    drawStreams(sql, [from, to], columns(sides, differences), differences);
    find("#summary").textContent = summarize(differences, sql.length < whole.length);
  } catch (error) {
    drawStreams("", [], [], []);
    find("#summary").textContent = error instanceof Error ? error.message : String(error);
  }
  find("#differences").replaceChildren(...differences.map(explain));
  const isShown = (it: View) => it.sql === whole && it.from === from && it.to === to;
  traps.value = [...TRAPS].find(([, it]) => isShown(it))?.[0] ?? "";
}

function changed(): void {
  draw(current());
  // Browsers limit how often a page may change its address.
  clearTimeout(saving);
  saving = setTimeout(() => {
    history.replaceState(null, "", `#${new URLSearchParams({ ...current() })}`);
  }, 200);
}

function fill({ sql, from, to }: View): void {
  [input.value, pickers[0].value, pickers[1].value] = [sql, from, to];
}

function open(): void {
  clearTimeout(saving);
  fill({ ...OPENING, ...Object.fromEntries(new URLSearchParams(location.hash.slice(1))) });
  draw(current());
}

traps.append(new Option("Choose one", ""), ...Array.from(TRAPS.keys(), (it) => new Option(it, it)));
traps.addEventListener("change", () => {
  fill(TRAPS.get(traps.value) ?? OPENING);
  changed();
});
input.addEventListener("input", changed);
addEventListener("hashchange", open);
open();
