export interface FindBarEvents {
  textChanged(text: string): void;
  step(direction: "next" | "previous"): void;
  closeRequested(): void;
}

/** A search field above the page. It is made when it is first shown. */
export interface FindBarShell {
  /** Shows and focuses the field, with its text selected. */
  show(events: FindBarEvents): void;
  /** Gives the keyboard back to the page. */
  hide(): void;
  /** A few words beside the field, or none. */
  setStatus(text: string): void;
}
