/** A registration and its worker, as far as a page can see them. */
import type { Frame } from "../frame.ts";
import { IdleTarget } from "./events.ts";

const NEEDS_HTTP = "No service worker runs at this origin. Build the app with --origin http";

const nextTask = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

export class IdleWorker extends IdleTarget {
  state: ServiceWorkerState = "installing";

  constructor(readonly scriptURL: string) {
    super(["statechange", "error"]);
  }

  /** A message with a port asks for an answer. None would come, and an error is better than a wait without end. */
  postMessage(_message: unknown, options?: Transferable[] | StructuredSerializeOptions): void {
    const transferred = Array.isArray(options) ? options : options?.transfer ?? [];
    if (transferred.some((each) => "postMessage" in each)) throw new DOMException(NEEDS_HTTP, "InvalidStateError");
  }
}

export class IdleRegistration extends IdleTarget {
  installing: IdleWorker | null;
  waiting: IdleWorker | null = null;
  active: IdleWorker | null = null;
  readonly updateViaCache = "imports";
  readonly pushManager = {
    getSubscription: () => Promise.resolve(null),
    permissionState: () => Promise.resolve("denied"),
    subscribe: () => Promise.reject(new DOMException(NEEDS_HTTP, "NotAllowedError")),
  };
  readonly showNotification: (title: string, options?: NotificationOptions) => Promise<void>;

  constructor(frame: Frame, readonly scope: string, scriptUrl: string, readonly unregister: () => Promise<boolean>) {
    super(["updatefound"]);
    this.installing = new IdleWorker(scriptUrl);
    this.showNotification = (title, options) =>
      Promise.resolve().then(() => void new frame.Notification(title, options));
  }

  update(): Promise<this> {
    return Promise.resolve(this);
  }

  getNotifications(): Promise<Notification[]> {
    return Promise.resolve([]);
  }

  /** Goes through the states of a first visit, one in each task, so that a page can listen for each. */
  async install(): Promise<void> {
    const worker = this.installing!;
    await nextTask();
    this.fire("updatefound");
    for (const state of ["installed", "activating", "activated"] as const) {
      await nextTask();
      this.advance(worker, state);
      worker.fire("statechange");
    }
  }

  /** Starts out active, as on a later visit. */
  restore(): void {
    this.advance(this.installing!, "activated");
  }

  private advance(worker: IdleWorker, state: ServiceWorkerState): void {
    worker.state = state;
    this.installing = null;
    this.waiting = state === "installed" ? worker : null;
    this.active = state === "installed" ? null : worker;
  }
}
