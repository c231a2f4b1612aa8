/** Elements. Strings only ever become text nodes. */

/** A new element. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** An element that the page is known to have. */
export function find<Found extends Element = HTMLElement>(selector: string): Found {
  const found = document.querySelector<Found>(selector);
  if (!found) throw new Error(`the page has no ${selector}`);
  return found;
}

/** `text`, cut short, with escapes for characters that show as nothing or move others. */
export function visible(text: string, most: number): string {
  const shown = text.length > most ? `${text.slice(0, most).toWellFormed()}…` : text;
  return shown.replace(/[\p{Cc}\p{Cf}]|(?! )\p{Z}/gu, (odd) =>
    odd === "\n" ? "↵" : `\\u{${odd.codePointAt(0)?.toString(16)}}`,
  );
}
