/**
 * WebKit registers no service worker on a custom scheme, and leaves a page that waits for one waiting. An app is
 * offline without one, so the page gets a registration that comes to life as a real one does, and runs no script. See
 * https://github.com/tauri-apps/tauri/issues/13031
 */
import type { Frame } from "../frame.ts";
import { IdleContainer } from "./container.ts";
import { countReloads } from "./reloads.ts";

/** A page that still reloads itself with a controller wants what only a real worker does. It gets WebKit's refusal. */
const RELOADS_BEFORE_REFUSAL = 3;

export function provideIdleServiceWorkers(frame: Frame): void {
  const prototype = frame.Navigator.prototype;
  const original = Object.getOwnPropertyDescriptor(prototype, "serviceWorker");
  if (!original) return;
  const reloads = countReloads(frame);
  if (reloads.count >= RELOADS_BEFORE_REFUSAL) return;
  let container: IdleContainer | undefined;
  Object.defineProperty(prototype, "serviceWorker", {
    ...original,
    get(this: Navigator): IdleContainer {
      container ??= new IdleContainer(frame, original.get!.call(this), reloads);
      return container;
    },
  });
}
