/** Events for the stub service worker, which runs no script. */

type Listener = EventListenerOrEventListenerObject | null;

/** Whether a listener reloads the page. A reload would change nothing, and would happen at every launch. */
function reloadsPage(listener: Listener): boolean {
  return /\breload\s*\(/i.test(String(listener));
}

/** An event target with `on…` properties, which skips listeners that would reload the page. */
export class IdleTarget extends EventTarget {
  protected onListener?: () => void;
  private readonly heard = new Set<string>();

  constructor(types: string[]) {
    super();
    for (const type of types) Reflect.set(this, `on${type}`, null);
  }

  override addEventListener(type: string, listener: Listener, options?: AddEventListenerOptions | boolean): void {
    if (reloadsPage(listener)) return;
    this.heard.add(type);
    super.addEventListener(type, listener, options);
    this.onListener?.();
  }

  isHeard(type: string): boolean {
    return this.heard.has(type) || this.handlerOf(type) !== undefined;
  }

  fire(type: string): void {
    const handler = this.handlerOf(type);
    if (handler) super.addEventListener(type, (event) => handler.call(this, event), { once: true });
    this.dispatchEvent(new Event(type));
  }

  private handlerOf(type: string): EventListener | undefined {
    const handler = Reflect.get(this, `on${type}`) as Listener;
    return typeof handler === "function" && !reloadsPage(handler) ? handler : undefined;
  }
}
