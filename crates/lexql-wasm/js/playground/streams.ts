/** Draws both token streams, and the details of the token that is pointed at. */

import type { Difference } from "../types.js";
import type { Column, Traced } from "./columns.js";
import { element, find, visible } from "./dom.js";

const streams = find("#streams");
const details = find("#details");

/** The buttons of the upper and the lower row, in order, with the column of each. */
let rows: { button: HTMLElement; column: number }[][] = [[], []];

function describe(token: Traced, dialect: string): HTMLElement {
  const facts = [
    ["Dialect", dialect],
    ["Kind", token.reserved ? "reserved keyword" : token.kind],
    ["Server's name", token.server ?? "none: its parser never sees this"],
    ["Value", token.value === "" ? "(empty)" : token.value],
    ["Note", token.note],
    ["States", token.states.join(" → ") || null],
  ] as const;
  const items = facts.flatMap(([name, fact]) =>
    fact
      ? [element("div", "", element("dt", "", name), element("dd", "", visible(fact, 400)))]
      : [],
  );
  return element("dl", "", ...items);
}

/** All tokens together are one stop for the Tab key, and that is the current one. */
function choose(button: HTMLElement, description: HTMLElement): void {
  const before = streams.querySelector<HTMLElement>("[aria-current]");
  before?.removeAttribute("aria-current");
  before?.setAttribute("tabindex", "-1");
  button.setAttribute("aria-current", "true");
  button.tabIndex = 0;
  details.replaceChildren(description);
}

function buttonFor(token: Traced, sql: string, dialect: string): HTMLElement {
  const text = visible(sql.slice(token.start, token.end), 80);
  const button = element("button", `token ${token.kind}`, text);
  button.tabIndex = -1;
  button.ariaLabel = `${text}: ${token.kind} in ${dialect}`;
  for (const event of ["focus", "pointerenter", "click"]) {
    button.addEventListener(event, () => choose(button, describe(token, dialect)));
  }
  return button;
}

/** Replaces what is drawn. */
export function drawStreams(
  sql: string,
  dialects: string[],
  columns: Column[],
  differences: Difference[],
): void {
  const lines = [element("div", "line")];
  rows = [[], []];
  columns.forEach((column, at) => {
    if (at > 0 && sql.slice(columns[at - 1].end, column.start).includes("\n")) {
      lines.push(element("div", "line"));
    }
    const drawn = element("div", "column");
    column.rows.forEach((tokens, row) => {
      const buttons = tokens.map((token) => buttonFor(token, sql, dialects[row]));
      rows[row].push(...buttons.map((button) => ({ button, column: at })));
      drawn.append(element("div", "row", ...buttons));
    });
    if (column.differences.length > 0) {
      drawn.classList.add("differs");
      drawn.classList.toggle(
        "meaning",
        column.differences.some((it) => differences[it].meaning),
      );
      drawn.append(element("span", "badge", column.differences.map((it) => it + 1).join(", ")));
    }
    lines.at(-1)?.append(drawn);
  });
  streams.replaceChildren(...lines);
  details.replaceChildren(element("p", "aside", "There is no token to point at."));
  const first = streams.querySelector<HTMLElement>(".meaning .token") ?? rows[0][0]?.button;
  first?.click();
}

streams.addEventListener("keydown", (event) => {
  const row = rows.find((it) => it.some(({ button }) => button === event.target));
  if (!row || event.altKey || event.metaKey || event.ctrlKey) return;
  const at = row.findIndex(({ button }) => button === event.target);
  const beside = (other: typeof row) => other.find(({ column }) => column >= row[at].column);
  const moves = new Map([
    ["ArrowLeft", row[at - 1]],
    ["ArrowRight", row[at + 1]],
    ["ArrowUp", beside(rows[0])],
    ["ArrowDown", beside(rows[1])],
    ["Home", row[0]],
    ["End", row.at(-1)],
  ]);
  if (moves.has(event.key)) event.preventDefault();
  moves.get(event.key)?.button.focus();
});
