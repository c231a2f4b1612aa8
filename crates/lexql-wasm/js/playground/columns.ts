/** Sets two token streams side by side. */

import { ask } from "../engine.js";
import type { Difference, Span } from "../types.js";

/** A token of a script, or text that the client keeps for itself. */
export interface Traced extends Span {
  kind: string;
  server: string | null;
  value: string | null;
  reserved: boolean;
  note: string | null;
  states: string[];
}

/** The least text that starts and ends at the edge of a token, and of a difference, on both sides. */
export interface Column extends Span {
  rows: [Traced[], Traced[]];
  /** Indexes into the list of differences. */
  differences: number[];
}

/** All but the blanks of a script, with the states that read each token. */
export function trace(sql: string, dialect: string): Traced[] {
  return ask("trace", sql, dialect) as Traced[];
}

/** Gathers whatever overlaps. */
export function columns(sides: Traced[][], differences: Difference[]): Column[] {
  const parts = [
    ...sides.flatMap((side, row) =>
      side.map((token) => ({ span: token, join: (to: Column) => to.rows[row].push(token) })),
    ),
    ...differences.map((span, at) => ({ span, join: (to: Column) => to.differences.push(at) })),
  ];
  const all: Column[] = [];
  for (const { span, join } of parts.sort((a, b) => a.span.start - b.span.start)) {
    let column = all.at(-1);
    if (!column || span.start >= column.end) {
      column = { start: span.start, end: span.end, rows: [[], []], differences: [] };
      all.push(column);
    }
    column.end = Math.max(column.end, span.end);
    join(column);
  }
  return all;
}
