/** Holds actions until a window is on the screen. Shells implement `whenVisible` with it. */
export class VisibilityWatcher {
  readonly #waiting = new Set<() => void>();

  constructor(private readonly isVisible: () => boolean) {}

  add(action: () => void): void {
    this.#waiting.add(action);
    this.check();
  }

  /** Call whenever the window may have appeared. */
  check(): void {
    if (this.#waiting.size === 0 || !this.isVisible()) return;
    const actions = [...this.#waiting];
    this.#waiting.clear();
    for (const action of actions) action();
  }
}
