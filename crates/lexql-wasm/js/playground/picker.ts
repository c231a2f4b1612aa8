/** The controls that choose one side's dialect. */

import { MODES, SERVERS } from "./choices.js";
import { element, find } from "./dom.js";

function modesOf(server: string): string[] {
  return MODES.get(server.split(":")[0]) ?? [];
}

/** A menu of servers, and a box for each mode. */
export class Picker {
  readonly #server: HTMLSelectElement;
  readonly #modes: HTMLElement;

  constructor(id: string, onChange: () => void) {
    this.#server = find(`#${id} select`);
    this.#modes = find(`#${id} .modes`);
    this.#modes.addEventListener("change", onChange);
    this.#server.addEventListener("change", () => {
      const server = this.#server.value;
      this.#showModes(this.#checked().filter((mode) => modesOf(server).includes(mode)));
      onChange();
    });
  }

  /** The dialect string. */
  get value(): string {
    return [this.#server.value, ...this.#checked()].join(",");
  }

  /** A link may name a patch release or an option that the menus lack. It is added to them. */
  set value(dialect: string) {
    const [server, ...checked] = dialect.split(",");
    const servers = new Map([...SERVERS, [server, SERVERS.get(server) ?? server]]);
    this.#server.replaceChildren(...Array.from(servers, ([name, text]) => new Option(text, name)));
    this.#server.value = server;
    this.#showModes(checked);
  }

  #checked(): string[] {
    return Array.from(this.#modes.querySelectorAll<HTMLInputElement>(":checked"), (it) => it.value);
  }

  #showModes(checked: string[]): void {
    const labels = Array.from(new Set([...modesOf(this.#server.value), ...checked]), (value) => {
      const box = { type: "checkbox", value, checked: checked.includes(value) };
      return element("label", "", Object.assign(element("input", ""), box), value);
    });
    this.#modes.replaceChildren(...labels);
  }
}
