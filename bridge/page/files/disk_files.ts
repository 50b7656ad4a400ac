/**
 * A `File` that stays on disk until it is read. WebKit makes one only for a file input, and opens an input only in a
 * user gesture. So the runtime supplies a gesture, and answers the input without a panel.
 */
import { GESTURE_EVENT } from "../../protocol/handle_calls.ts";
import type { Location } from "../../protocol/places.ts";
import type { Channel } from "../channel.ts";

/** Saved before the page's scripts can replace it. */
const { click } = HTMLElement.prototype;
/** WebKit has one file input open at a time. */
let lastTurn: Promise<unknown> = Promise.resolve();

async function takeThroughInput(call: Channel["call"], location: Location): Promise<File | undefined> {
  const input = document.createElement("input");
  input.type = "file";
  const chosen = new Promise((resolve) => {
    input.onchange = resolve;
    input.oncancel = resolve;
  });
  let wasAnswered = Promise.resolve(false);

  // Opens the input within one task, so that no other frame's input can come between.
  function openInput(): void {
    call("diskFile.opening", null).catch(() => {});
    click.call(input);
    wasAnswered = call("diskFile.opened", null);
  }

  addEventListener(GESTURE_EVENT, openInput, { once: true });
  try {
    await call("diskFile.prepare", location);
  } finally {
    removeEventListener(GESTURE_EVENT, openInput);
  }
  if (!await wasAnswered) return undefined;
  await chosen;
  return input.files?.[0];
}

/** Resolves to undefined if the webview did not open the input, as when the user has another one open. */
export function diskFileAt(call: Channel["call"], location: Location): Promise<File | undefined> {
  const file = lastTurn.then(() => takeThroughInput(call, location));
  lastTurn = file.catch(() => {});
  return file;
}
