/** The Worker's side of the file bridge, without a window. */
import { ContentStore } from "../../runtime/files/content.ts";
import { fileCalls } from "../../runtime/files/mod.ts";
import { realRootOf } from "../../runtime/files/scope.ts";
import { Watches } from "../../runtime/files/watching.ts";

/** A write leaves a lock file in the cache of this name, which is the tests' own. */
export const APP_ID = "htmltoapp-deno-tests";

/** For a program of its own. Deno has found its cache by then. */
export function useHome(folder) {
  Deno.env.set("HOME", folder);
  Deno.env.delete("XDG_CACHE_HOME");
}

/** Returns a function that makes a call on the item at `path`, with defaults for the arguments that it is not given. */
export function openItem(path, { writable = true, copyAttributes = () => {} } = {}) {
  const grants = new Map([["item", { id: "item", path, ...realRootOf(path, false), writable }]]);
  const calls = fileCalls({
    grants,
    content: new ContentStore(),
    watches: new Watches(() => {}),
    writer: { appId: APP_ID, copyAttributes },
  });
  return (method, { text = "", ...args } = {}) =>
    calls[`fs.${method}`]({
      id: "item",
      base: "",
      path: "",
      atomic: true,
      encoding: "utf-8",
      content: { parts: 0, last: text },
      ...args,
    });
}
