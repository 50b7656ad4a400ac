/** What most scenes need. */
import { memoryAt } from "../../../runtime/ffi/types.ts";
import { after } from "../../../runtime/macos/timers.ts";
import { web } from "../stand_ins/webkit.ts";
import { c } from "./libraries.ts";
import { nil, send, text } from "./objc.ts";

export const windowOf = (view) => send(view.object, "window");
export const mainWindow = () => windowOf(web.view);
export const titleOf = (view) => text(send(windowOf(view), "title"));

/** A file in the scene's home folder. */
export const home = (path) => `${Deno.env.get("HOME")}/${path}`;

export const stored = (name) =>
  JSON.parse(Deno.readTextFileSync(home(`.local/share/com.example.scene/${name}.json`))).data;

export const fileUrl = (path) => send("NSURL", "fileURLWithPath:", home(path));

export const errorWithCode = (code) =>
  send("NSError", "errorWithDomain:code:userInfo:", "Scene", code, { NSLocalizedDescriptionKey: `Error ${code}` });

/**
 * A condition that holds once a timer has fired on the shell's own run loop. However slow the machine is, each timer
 * that the shell had set for an earlier time has then had its turn.
 */
export function pause(milliseconds) {
  let hasFired = false;
  // Timers that fall due together fire in no certain order, so this one waits for one more.
  after(milliseconds, () => after(0, () => hasFired = true));
  return () => hasFired;
}

/** How many objects of each class were made since the first call, and are alive. */
export function liveObjects() {
  c.GSDebugAllocationActive(1);
  const list = memoryAt(c.GSDebugAllocationClassList());
  const counts = new Map();
  for (let at = 0, each; (each = list.getBigUint64(at)) !== nil; at += 8) {
    counts.set(c.class_getName(each), c.GSDebugAllocationCount(each));
  }
  return counts;
}
