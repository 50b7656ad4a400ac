/** The list in a file panel: selecting by pointer, by arrow keys and by typing a name's start. */
import type { PanelEntry } from "../../browser/protocol.ts";
import { element } from "./overlay.ts";

/** Letters that follow each other within this time spell one name. */
const TYPING_MS = 800;

export interface FileListEvents {
  selectionChanged(): void;
  /** An entry was opened with Enter or a double click. */
  activated(entry: PanelEntry): void;
  /** A folder was entered with the right arrow. */
  entered(folder: PanelEntry): void;
  wentUp(): void;
}

export class FileList {
  readonly element: HTMLElement;
  #entries: PanelEntry[] = [];
  #selected = new Set<number>();
  #cursor = -1;
  /** Where a range that Shift extends starts. */
  #anchor = 0;
  #typed = { text: "", at: 0 };

  constructor(private readonly multiple: boolean, private readonly events: FileListEvents) {
    const attributes = { role: "listbox", tabindex: "0", "aria-label": "Files" };
    this.element = element("div", { ...attributes, "aria-multiselectable": String(multiple) });
    this.element.addEventListener("keydown", (event) => this.#onKey(event) && event.preventDefault());
  }

  get selection(): PanelEntry[] {
    return this.#entries.filter((_, index) => this.#selected.has(index));
  }

  show(entries: PanelEntry[], whenEmpty: string): void {
    this.#entries = entries;
    this.#selected = new Set();
    this.#cursor = -1;
    this.#anchor = 0;
    this.element.removeAttribute("aria-activedescendant");
    this.element.replaceChildren();
    for (const [index, entry] of entries.entries()) this.element.append(this.#rowFor(entry, index));
    if (entries.length === 0) this.element.append(element("p", {}, whenEmpty));
    this.events.selectionChanged();
  }

  #rowFor(entry: PanelEntry, index: number): HTMLElement {
    const attributes = { id: `row-${index}`, role: "option", "aria-selected": "false", title: entry.path };
    const row = element("div", { ...attributes, class: entry.isDirectory ? "folder" : "file" }, entry.name);
    row.addEventListener("click", ({ shiftKey, ctrlKey, metaKey }) => {
      this.#select(index, { extend: shiftKey, toggle: ctrlKey || metaKey });
    });
    row.addEventListener("dblclick", () => this.events.activated(entry));
    return row;
  }

  #select(index: number, { extend = false, toggle = false } = {}): void {
    if (!this.#entries[index]) return;
    const before = [...this.#selected];
    if (this.multiple && extend) {
      const first = Math.min(index, this.#anchor);
      this.#selected = new Set(Array.from({ length: Math.abs(index - this.#anchor) + 1 }, (_, step) => first + step));
    } else if (this.multiple && toggle) {
      if (!this.#selected.delete(index)) this.#selected.add(index);
    } else {
      this.#selected = new Set([index]);
    }
    if (!extend) this.#anchor = index;
    this.#cursor = index;
    const rows = this.element.children;
    for (const at of [...before, ...this.#selected]) rows[at].ariaSelected = String(this.#selected.has(at));
    this.element.setAttribute("aria-activedescendant", rows[index].id);
    rows[index].scrollIntoView({ block: "nearest" });
    this.events.selectionChanged();
  }

  #findTyped(character: string, time: number): number {
    const text = (time - this.#typed.at < TYPING_MS ? this.#typed.text : "") + character.toLowerCase();
    this.#typed = { text, at: time };
    return this.#entries.findIndex(({ name }) => name.toLowerCase().startsWith(text));
  }

  /** Says whether the key was for the list. */
  #onKey({ key, shiftKey: extend, ctrlKey, metaKey, timeStamp }: KeyboardEvent): boolean {
    const entry: PanelEntry | undefined = this.#entries[this.#cursor];
    if (key === "ArrowDown") this.#select(this.#cursor + 1, { extend });
    else if (key === "ArrowUp") this.#select(Math.max(0, this.#cursor - 1), { extend });
    else if (key === "Home") this.#select(0, { extend });
    else if (key === "End") this.#select(this.#entries.length - 1, { extend });
    else if (key === "ArrowLeft" || key === "Backspace") this.events.wentUp();
    else if (key === "ArrowRight" && entry?.isDirectory) this.events.entered(entry);
    else if (key === "Enter" && entry) this.events.activated(entry);
    else if (key.length === 1 && !ctrlKey && !metaKey) this.#select(this.#findTyped(key, timeStamp));
    else return false;
    return true;
  }
}
