/** The open and save panels. They show the server's files, as far as its command line offers them. */
import type { OpenQuestion, PanelEntry, PanelListing, SaveQuestion } from "../../browser/protocol.ts";
import { FileList } from "./file_list.ts";
import { showMessage } from "./message_dialog.ts";
import { button, element, type Modal, showModal, type Shown } from "./overlay.ts";

const NOTHING_OFFERED = "Only the items after -- on the command line are offered, and none of them fits.";

export interface ServerFiles {
  /** Null asks for the items of the command line. */
  list(folder: string | null): Promise<PanelListing>;
  exists(path: string): Promise<boolean>;
}

function titleOf(question: OpenQuestion | SaveQuestion): string {
  if (question.kind === "save") return "Save";
  return question.files ? "Open" : "Open a folder";
}

function inOrder(entries: PanelEntry[]): PanelEntry[] {
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  return entries.sort((one, other) =>
    Number(other.isDirectory) - Number(one.isDirectory) || compare(one.name, other.name)
  );
}

class FilePanel {
  readonly modal: Modal;
  readonly #trail = element("nav", { "aria-label": "Folders" });
  readonly #name = element("input", { type: "text", spellcheck: "false", autocomplete: "off" });
  readonly #confirm: HTMLButtonElement;
  readonly #list: FileList;
  #listing: PanelListing;
  #isAccepting = false;

  constructor(private readonly question: OpenQuestion | SaveQuestion, private readonly files: ServerFiles) {
    const isSave = question.kind === "save";
    this.#listing = question.listing;
    this.#confirm = button(isSave ? "Save" : "Open", () => this.#accept(), "default");
    this.#list = new FileList(!isSave && question.multiple, {
      selectionChanged: () => this.#followSelection(),
      activated: (entry) => entry.isDirectory ? this.#goTo(entry.path) : this.#accept(),
      entered: ({ path }) => this.#goTo(path),
      wentUp: () => this.#goTo(this.#listing.trail[this.#listing.trail.length - 2]?.path ?? null),
    });
    this.#name.value = isSave ? question.suggestedName : "";
    this.#name.addEventListener("input", () => this.#enableConfirm());
    this.modal = showModal(
      { class: "panel", "aria-labelledby": "title" },
      element("h1", { id: "title" }, titleOf(question)),
      this.#trail,
      this.#list.element,
      ...isSave ? [element("label", {}, "Name", this.#name)] : [],
      element("footer", {}, button("Cancel", () => this.modal.dismiss()), this.#confirm),
    );
    this.modal.dialog.addEventListener("keydown", (event) => this.#onKey(event));
    this.#draw();
    this.#focus();
  }

  get #folder(): PanelEntry | undefined {
    return this.#listing.trail[this.#listing.trail.length - 1];
  }

  #onKey(event: KeyboardEvent): void {
    const isHandled = event.defaultPrevented || event.isComposing || event.target instanceof HTMLButtonElement;
    if (event.key !== "Enter" || isHandled) return;
    event.preventDefault();
    this.#accept();
  }

  #focus(): void {
    const hasName = this.question.kind === "save" && this.#folder !== undefined;
    (hasName ? this.#name : this.#list.element).focus();
    if (hasName) this.#name.setSelectionRange(0, this.#name.value.replace(/(?<=.)\.[^.]*$/, "").length);
  }

  #isShown({ name, isDirectory }: PanelEntry): boolean {
    const { question } = this;
    if (name.startsWith(".") && this.#folder) return false;
    if (isDirectory) return true;
    if (question.kind === "open" && !question.files) return false;
    const { extensions } = question;
    return extensions.length === 0 || extensions.some((extension) => name.toLowerCase().endsWith(`.${extension}`));
  }

  #draw(): void {
    const { trail, entries, problem } = this.#listing;
    const steps = trail.map(({ name, path }) => button(name, () => this.#goTo(path)));
    this.#trail.replaceChildren(button("Offered items", () => this.#goTo(null)), ...steps);
    const whenEmpty = problem ?? (this.#folder ? "Nothing to choose here." : NOTHING_OFFERED);
    this.#list.show(inOrder(entries.filter((entry) => this.#isShown(entry))), whenEmpty);
  }

  async #goTo(folder: string | null): Promise<void> {
    this.#listing = await this.files.list(folder);
    this.#draw();
    this.#list.element.focus();
  }

  #followSelection(): void {
    const [entry] = this.#list.selection;
    if (entry && !entry.isDirectory) this.#name.value = entry.name;
    this.#enableConfirm();
  }

  #enableConfirm(): void {
    this.#confirm.disabled = this.#chosen().length === 0 && !this.#list.selection[0]?.isDirectory;
  }

  /** Outside a folder, only an offered file can be saved to. */
  #pathToSave(): string | undefined {
    const name = this.#name.value.trim();
    const [selected] = this.#list.selection;
    if (/^\.{0,2}$|\//.test(name)) return undefined;
    const existing = selected?.name === name ? selected : this.#listing.entries.find((entry) => entry.name === name);
    if (existing) return existing.isDirectory ? undefined : existing.path;
    return this.#folder && `${this.#folder.path.replace(/\/$/, "")}/${name}`;
  }

  #chosen(): string[] {
    const { question } = this;
    if (question.kind === "save") {
      const path = this.#pathToSave();
      return path === undefined ? [] : [path];
    }
    const { selection } = this.#list;
    const candidates = selection.length === 0 && this.#folder ? [this.#folder] : selection;
    return candidates.filter(({ isDirectory }) => isDirectory ? question.folders : question.files).map(({ path }) =>
      path
    );
  }

  /** Asks the server whether the file exists. The listing may be out of date, and the server's disk may ignore case. */
  async #mayReplace(path: string): Promise<boolean> {
    if (!await this.files.exists(path)) return true;
    const title = `Replace "${path.slice(path.lastIndexOf("/") + 1)}"?`;
    const question = { title, message: "A file of that name exists.", buttons: ["Replace", "Cancel"], cancel: 1 };
    return await showMessage(question).answer === 0;
  }

  async #accept(): Promise<void> {
    const paths = this.#chosen();
    const [selected] = this.#list.selection;
    if (paths.length === 0) {
      if (selected?.isDirectory) await this.#goTo(selected.path);
    } else if (this.question.kind === "open") {
      this.modal.finish(paths);
    } else if (!this.#isAccepting) {
      this.#isAccepting = true;
      if (await this.#mayReplace(paths[0])) this.modal.finish(paths);
      this.#isAccepting = false;
    }
  }
}

export function showFilePanel(question: OpenQuestion | SaveQuestion, files: ServerFiles): Shown {
  return new FilePanel(question, files).modal;
}
