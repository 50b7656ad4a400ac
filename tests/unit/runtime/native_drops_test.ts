/** On macOS the page gets a drop from WebKit and its items from the runtime. No webview here does that. */
import assert from "node:assert/strict";

// The page's modules take these as they load.
Object.assign(globalThis, { HTMLElement: class {}, XMLHttpRequest: class {} });
const { NativeDrops } = await import("../../../bridge/page/file_system_access/dropped.ts");
const { locatorOrNothing } = await import("../../../bridge/page/file_system_access/handles.ts");

const PATHS = ["/one/a.txt", "/Cafe\u0301", "/two/a.txt"];
const ITEMS = PATHS.map((path) => ({ id: path, path, name: path.split("/").pop(), kind: "file" }));
const fileItem = (name) => ({ kind: "file", getAsFile: () => ({ name }) });

// A drop that waits for its items leaves a timer, in case they never come.
Deno.test("dropped files get the handles of their items", { sanitizeOps: false }, async (t) => {
  for (const order of [["noteItems", "noteEvent"], ["noteEvent", "noteItems"]]) {
    await t.step(order.join(", then "), async () => {
      const drops = new NativeDrops();
      const items = [{ kind: "string" }, ...["Caf\u00e9", "a.txt", "a.txt", "unknown"].map(fileItem)];
      for (const method of order) drops[method](method === "noteItems" ? ITEMS : { items });
      const handles = await Promise.all(items.map((item) => drops.handleFor(item, {})));
      const paths = handles.map((handle) => handle && locatorOrNothing(handle).root.path);
      assert.deepEqual(paths, [null, "/Cafe\u0301", "/one/a.txt", "/two/a.txt", null]);
    });
  }
});
