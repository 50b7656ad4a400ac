/** Service workers and the Cache API at the default origin, where WebKit has neither for the app's own addresses. */
import assert from "node:assert/strict";
import { TEST_PORT } from "../../support/ports.ts";
import { page, runningApp } from "../../support/real_app.ts";

const SCHEME = ["--origin", "scheme"];
const RELOAD = "location.reload(); await new Promise(() => {});";
const UNTIL = "const until = (target, type) => new Promise((resolve) => target.addEventListener(type, resolve));";

/** A page's code, with `sw` for `navigator.serviceWorker`, and how many loads it takes to get to the end. */
const WAYS_TO_START = {
  "register, then ready": ['sw.register("sw.js").catch(() => {}); await sw.ready;', 1],
  "awaiting each": ['await sw.register("sw.js"); (await sw.ready).active.postMessage("hello");', 1],
  "ready alone": ["await (await sw.ready).pushManager.getSubscription();", 1],
  "the worker's state": [
    `const registration = await sw.register("sw.js"); await until(registration, "updatefound");
    const worker = registration.installing; while (worker.state !== "activated") await until(worker, "statechange");`,
    1,
  ],
  "a controller": [
    'await sw.register("sw.js"); await sw.ready; if (!sw.controller) await until(sw, "controllerchange"); sw.controller.state;',
    1,
  ],
  "no controller for a page that does not wait for one": [
    'await sw.register("sw.js"); await sw.ready; if (sw.controller) await until(sw, "message");',
    1,
  ],
  "a question to the worker, in a try": [
    `try { await sw.register("sw.js"); const { port1, port2 } = new MessageChannel();
    (await sw.ready).active.postMessage("?", [port2]); await until(port1, "message"); } catch {}`,
    1,
  ],
  "unregistering": [
    `for (const each of await sw.getRegistrations()) { await each.unregister(); ${RELOAD} }`,
    1,
  ],
  "a reload on every change": [
    `sw.oncontrollerchange = () => location.reload(); const registration = await sw.register("sw.js");
    registration.addEventListener("updatefound", () => location.reload());
    if (registration.active && !sw.controller) { ${RELOAD} } await sw.ready;`,
    1,
  ],
  "a reload to get a controller": [`await sw.register("sw.js"); await sw.ready; if (!sw.controller) { ${RELOAD} }`, 2],
  "a reload that only a real worker would end": [`try { await sw.register("sw.js"); ${RELOAD} } catch {}`, 4],
};

/** The stand-in sends its events from timers without a delay, and a reload begins with `beforeunload`. */
function finishUnlessReloading() {
  let isReloading = false;
  addEventListener("beforeunload", () => isReloading = true);
  return async () => {
    for (let turn = 0; turn < 3; turn++) await new Promise((resolve) => setTimeout(resolve));
    await fetch("sw.js");
    if (!isReloading) top.finish(top.loads);
  };
}

Deno.test("code that waits for a service worker starts, and never reloads without end", async (t) => {
  const site = {
    "sw.js": "",
    "itself.js": "self.outcome = codeOf(navigator.serviceWorker.register(document.currentScript.src));",
    "itself.html": page('<script src="itself.js"></script>'),
  };
  Object.values(WAYS_TO_START).forEach(([code], index) => {
    site[`${index}.html`] = `<script type="module">const sw = navigator.serviceWorker; ${UNTIL}
      top.loads++; const finish = (${finishUnlessReloading})(); ${code} finish();</script>`;
  });
  await using app = await runningApp(site, SCHEME);

  for (const [index, [name, [, loads]]] of Object.entries(WAYS_TO_START).entries()) {
    await t.step(name, async () => {
      const counted = await app.evaluate((index) =>
        new Promise((finish) => {
          Object.assign(self, { loads: 0, finish });
          document.body.replaceChildren(Object.assign(document.createElement("iframe"), { src: `${index}.html` }));
        }), index);
      assert.equal(counted, loads);
    });
  }

  await t.step("a script that registers itself is refused", async () => {
    await app.goTo("itself.html");
    assert.equal(await app.evaluate(() => self.outcome), "TypeError");
  });
});

/** Runs in a page, a frame and a worker, each with a base address at the site's root. */
async function useCache(name) {
  const cache = await caches.open(name);
  const textOf = async (found) => await (await found)?.text() ?? null;
  const paths = (requests) => requests.map(({ url }) => url.replace(location.origin, ""));
  await cache.put("/put?v=1", new Response("put", { headers: { Vary: "X-Kind" } }));
  await cache.put(
    new Request("/put?v=1", { headers: { "X-Kind": "b" } }),
    new Response("b", { headers: { Vary: "X-Kind" } }),
  );
  await cache.put("https://example.test/far", new Response("far"));
  await cache.add("a.txt");
  await cache.addAll([new Request("b.txt"), new URL("/c.txt", location.href)]);
  return [
    await cache.addAll(["a.txt?again", "missing.txt"]).catch((error) => error.name),
    await textOf(cache.match(`${location.origin}/put?v=1`)),
    await textOf(cache.match(new Request("put?v=1", { headers: { "X-Kind": "b" } }))),
    await textOf(cache.match("/put")),
    (await cache.matchAll("/put", { ignoreSearch: true, ignoreVary: true })).length,
    await textOf(caches.match("b.txt", { cacheName: name })),
    await textOf(cache.match((await cache.keys("a.txt"))[0])),
    [await cache.delete("c.txt"), await cache.delete("c.txt")],
    paths(await cache.keys()),
  ];
}

const CACHED = ["TypeError", "put", "b", null, 2, "B", "A", [true, false], [
  "/put?v=1",
  "/put?v=1",
  "https://example.test/far",
  "/a.txt",
  "/b.txt",
]];

Deno.test("the Cache API takes the app's own addresses", async (t) => {
  const answer = (name) => `(${useCache})("${name}").then(postMessage, (error) => postMessage(String(error)));`;
  await using app = await runningApp({
    "a.txt": "A",
    "b.txt": "B",
    "c.txt": "C",
    "frame.html": `<script>result = (${useCache})("frame")</script>`,
    "classic.js": answer("classic"),
    "pool.js":
      'caches.open("pool").then((cache) => cache.add("a.txt")).then(() => "stored", String).then(postMessage);',
    "module.js": 'import "./imported.js";',
    "imported.js": answer("module"),
    "strict.js":
      '\ufeff#!/bin/x\n/* a */ "use strict";\npostMessage([(function () { return !this; })(), location.href]);',
  }, SCHEME);
  const fromWorker = (url, type) =>
    new Promise((resolve) => {
      Object.assign(new Worker(url, { type }), { onmessage: ({ data }) => resolve(data), onerror: resolve });
    });

  await t.step("in a page", async () => assert.deepEqual(await app.evaluate(useCache, "page"), CACHED));

  await t.step("in a frame", async () => {
    const result = await app.evaluate(async () => {
      const frame = document.body.appendChild(Object.assign(document.createElement("iframe"), { src: "frame.html" }));
      await new Promise((resolve) => frame.onload = resolve);
      return await frame.contentWindow.result;
    });
    assert.deepEqual(result, CACHED);
  });

  for (const type of ["classic", "module"]) {
    await t.step(`in a ${type} worker`, async () => {
      assert.deepEqual(await app.evaluate(fromWorker, `${type}.js`, type), CACHED);
    });
  }

  await t.step("in each worker of a pool, and in another kind from the same file after it", async () => {
    const outcomes = await app.evaluate(async () => {
      const start = (url, type) =>
        new Promise((resolve) => {
          const done = ({ data }) => resolve(data ?? "error");
          Object.assign(new Worker(url, { type }), { onmessage: done, onerror: done });
        });
      const pool = await Promise.all(["pool.js", "pool.js?b", "pool.js"].map((url) => start(url, "module")));
      return [...pool, await start("pool.js", "classic")];
    });
    assert.deepEqual(outcomes, ["stored", "stored", "stored", "stored"]);
  });

  await t.step("a worker keeps its mode and its address, and its file is fetched as it is", async () => {
    assert.deepEqual(await app.evaluate(fromWorker, "strict.js?a", "classic"), [
      true,
      "htmltoapp://localhost/strict.js?a",
    ]);
    assert.equal(await app.evaluate(async () => await (await fetch("module.js")).text()), 'import "./imported.js";');
  });

  await t.step("after a relaunch", async () => {
    await app.quit();
    await app.launch();
    assert.equal(await app.evaluate(async () => await (await caches.match("/a.txt")).text()), "A");
  });
});

Deno.test("at the HTTP origin, service workers, caches and fetch are WebKit's own", async () => {
  await using app = await runningApp({}, ["--origin", "http", "--port", String(TEST_PORT)]);
  const natives = await app.evaluate(() =>
    [navigator.serviceWorker.register, Cache.prototype.put, fetch].map((each) => String(each).split("(")[0])
  );
  assert.deepEqual(natives, ["function register", "function put", "function fetch"]);
});
