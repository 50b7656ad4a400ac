import assert from "node:assert/strict";
import { get } from "node:http";
import { withBackend } from "../../support/backends.ts";
import { TEST_PORT } from "../../support/ports.ts";
import { eventually } from "../../support/process.ts";
import { DRIVER_HOST, page, realApp, runningApp } from "../../support/real_app.ts";
import { html, startServer } from "../../support/services.ts";

const AT_HTTP = ["--origin", "http", "--port", String(TEST_PORT)];
const ORIGIN = `http://127.0.0.1:${TEST_PORT}`;

/** As another program on the machine. */
function statusOf(url, headers = {}) {
  return new Promise((resolve) => get(url, { agent: false, headers }, (reply) => resolve(reply.resume().statusCode)));
}

/** Another program, which has taken a port. */
function squat(port) {
  const asked = [];
  const server = Deno.serve({ hostname: "127.0.0.1", port, onListen() {} }, ({ url }) => {
    asked.push(url);
    return html("<title>Another program</title>");
  });
  return { asked, [Symbol.asyncDispose]: () => server.shutdown() };
}

/** Answers `/made` itself, fetches what `/relay` names, and passes the rest on. */
const WORKER = `
  oninstall = () => skipWaiting();
  onactivate = (event) => event.waitUntil(clients.claim());
  onfetch = (event) => {
    const { pathname, search } = new URL(event.request.url);
    const relay = () => fetch(search.slice(1), { mode: "no-cors" }).then(() => "reached", () => "refused");
    if (pathname === "/made") event.respondWith(new Response("by the worker"));
    else if (pathname === "/relay") event.respondWith(relay().then((text) => new Response(text)));
    else event.respondWith(fetch(event.request));
  };`;

async function startWorker() {
  const controlled = new Promise((resolve) => navigator.serviceWorker.oncontrollerchange = resolve);
  await navigator.serviceWorker.register("/sw.js");
  await controlled;
}

const textAt = async (url) => await (await fetch(url)).text();

Deno.test("at the HTTP origin a page has what wants HTTP, and opened items stay private", async (t) => {
  const referers = [];
  await using server = startServer((_, { headers }) => html(String(referers.push(headers.get("Referer")))));
  const files = {
    "Docs/a.txt": "private",
    "Docs/page.html": "<img src=dot.svg><iframe src=a.txt></iframe>",
    "Docs/dot.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="200" height="200"><path d="M0 0h200v200H0"/></svg>',
  };
  await using app = await runningApp({ "sw.js": WORKER }, AT_HTTP, { files, args: ["Docs"], openGL: true });
  const { baseURL } = await app.evaluate(() => HTMLtoApp.launchItems[0]);

  await t.step("it is a secure context, with a Referer and real cookies", async () => {
    assert.deepEqual(await app.evaluate(() => [location.href, isSecureContext, document.cookie]), [
      `${ORIGIN}/`,
      true,
      "",
    ]);
    await app.evaluate(
      (src) => void document.body.append(Object.assign(document.createElement("iframe"), { src })),
      server.url,
    );
    await eventually(() => assert.deepEqual(referers, [`${ORIGIN}/`]));
  });

  await t.step("the site is public to the machine, but only under its own Host", async () => {
    assert.equal(await statusOf(`${ORIGIN}/sw.js`), 200);
    for (const Host of ["example.com", `localhost:${TEST_PORT}`, `127.0.0.1.example.com:${TEST_PORT}`]) {
      assert.equal(await statusOf(`${ORIGIN}/sw.js`, { Host }), 403, Host);
    }
    const listening = app.desktop.tool("ss", "-ltn", `sport = :${TEST_PORT}`).split("\n").slice(1);
    assert.deepEqual(listening.map((line) => line.split(/ +/)[3]), [`127.0.0.1:${TEST_PORT}`]);
  });

  await t.step("another program gets no opened item, even with its URL", async () => {
    assert.equal(await app.evaluate(textAt, `${baseURL}a.txt`), "private");
    const disguise = { "Cookie": "htmltoapp-items=", "Sec-Fetch-Site": "same-origin", "Referer": baseURL };
    for (const url of [baseURL, `${baseURL}a.txt`]) {
      assert.deepEqual([await statusOf(url), await statusOf(url, disguise)], [403, 403]);
    }
    assert.equal(await statusOf(`${baseURL.replace("/.htmltoapp", "//%2Ehtmltoapp")}a.txt`), 404);
  });

  await t.step("an opened page shows the images beside it", async () => {
    await app.evaluate(
      (src) => void (document.body.innerHTML = `<iframe src="${src}"></iframe>`),
      `${baseURL}page.html`,
    );
    const [x, y] = await app.centreOf("iframe");
    await eventually(() => assert.deepEqual(app.desktop.pixel(x - 20, y), [0, 0, 0]));
  });

  await t.step("it can load nothing else where WebKit does not mark requests, as before macOS 13.3", async () => {
    // Today's WebKit leaves only a synchronous request unmarked.
    const policy = await app.evaluate((url) => {
      const request = new XMLHttpRequest();
      request.open("GET", url, false);
      request.send();
      return request.getResponseHeader("Content-Security-Policy");
    }, `${baseURL}page.html`);
    assert.equal(policy, `sandbox, default-src ${ORIGIN}/.htmltoapp/ data: 'unsafe-inline'`);
  });

  await t.step("a service worker runs, passes on opened items, and is there at the next launch", async () => {
    await app.evaluate(startWorker);
    assert.equal(await app.evaluate(textAt, "/made"), "by the worker");
    assert.equal(await app.evaluate(textAt, `${baseURL}a.txt`), "private");
    await app.quit();
    await app.launch([app.folder.at("Docs/a.txt")]);
    assert.equal(await app.evaluate(textAt, "/made"), "by the worker");
    assert.equal(await app.evaluate(textAt, await app.evaluate(() => HTMLtoApp.launchItems[0].url)), "private");
    assert.equal(app.log(), "");
  });
});

const RECORDING_BACKEND = `const paths: string[] = [];
export const seen = () => paths.splice(0);
export default {
  fetch(request: Request) {
    paths.push(new URL(request.url).pathname);
    return new Response("", { headers: { "Content-Type": "text/javascript" } });
  },
};`;

/** A page at another port. Its server tells it the app's cookies, and it shows one in its requests. */
async function useCookies(origin, item) {
  const [routeCookie] = await Promise.all(["/api/x", "/.htmltoapp/x"].map(async (path) => (await fetch(path)).text()));
  const query = `?${routeCookie}`;
  const request = new XMLHttpRequest();
  request.open("POST", `${origin}/api/synchronous${query}`, false);
  request.withCredentials = true;
  const load = (tag, src, referrerPolicy) =>
    new Promise((onload, onerror) =>
      document.body.append(Object.assign(document.createElement(tag), { referrerPolicy, src, onload, onerror }))
    );
  const [file] = await Promise.allSettled([
    load("script", item),
    load("script", `${origin}/api/script${query}`),
    load("iframe", `${origin}/api/frame`),
    load("iframe", `${origin}/api/unnamed`, "no-referrer"),
    fetch(`${origin}/api/post${query}`, { method: "POST", mode: "no-cors", credentials: "include" }),
    Promise.resolve().then(() => request.send()),
  ]);
  (opener ?? parent).postMessage(file.status, "*");
}

Deno.test("a page at another port gets no route and no file, and neither does its server", async (t) => {
  let item;
  const stolen = new Set();
  await using server = startServer((path, { headers }) => {
    if (!path.endsWith("/x")) return html(`<body><script>(${useCookies})("${ORIGIN}", "${item}")</script>`);
    stolen.add(headers.get("Cookie"));
    return new Response(headers.get("Cookie"));
  });
  await using app = await realApp({ ...withBackend(RECORDING_BACKEND), "sw.js": WORKER }, AT_HTTP);
  Deno.writeTextFileSync(app.folder.at("a.js"), "// private");
  const ways = {
    frame: (src) => void document.body.append(Object.assign(document.createElement("iframe"), { src })),
    popup: (url) => void open(url, "", "popup"),
  };

  for (const [way, show] of Object.entries(ways)) {
    await t.step(`in a ${way}`, async () => {
      stolen.clear();
      await app.launch([app.folder.at("a.js")]);
      await using _process = app.process;
      const main = app.inWindow(1);
      item = await main.evaluate(() => HTMLtoApp.launchItems[0].url);
      await main.evaluate(() => void (onmessage = ({ data }) => self.fileLoad = data));
      // WebKit takes what the app's service worker passes on for the app's own, whichever frame has asked.
      if (way === "frame") await main.evaluate(startWorker);
      await main.evaluate(show, server.url);
      await main.shows(() => self.fileLoad, "rejected");

      const cookies = [...stolen].sort();
      const Cookie = cookies.join("; ");
      assert.match(Cookie, /htmltoapp-backend=.*htmltoapp-items=/);
      const disguise = { Cookie, "Sec-Fetch-Site": "same-origin", "Referer": `${ORIGIN}/` };
      const urls = [item, `${ORIGIN}/api/server`, `${ORIGIN}/api/server?${cookies[0]}`];
      const statuses = await Promise.all(urls.map((url) => statusOf(url, disguise)));
      assert.deepEqual([statuses, await main.evaluate(() => HTMLtoApp.backend.seen())], [[403, 403, 403], []]);

      assert.equal(await main.evaluate(textAt, item), "// private");
      const seen = await main.evaluate(async () => {
        await fetch("/api/fetch");
        await import("/api/module");
        await new Promise((onload) =>
          document.body.append(Object.assign(document.createElement("iframe"), { src: "/api/frame", onload }))
        );
        const request = new XMLHttpRequest();
        request.open("GET", "/api/synchronous", false);
        request.send();
        // So large a value travels as a request of its own.
        return await HTMLtoApp.backend.seen(new Uint8Array(2e6));
      });
      assert.deepEqual(seen, ["/api/fetch", "/api/module", "/api/frame", "/api/synchronous"]);
    });
  }
});

Deno.test("--network none binds a service worker too", async () => {
  await using closed = startServer(() => html(""));
  await using allowed = startServer(() => html(""));
  const sealing = ["--network", "none", "--allow-host", DRIVER_HOST, "--allow-host", allowed.host];
  await using app = await runningApp({ "sw.js": WORKER }, [...AT_HTTP, ...sealing]);
  await app.evaluate(startWorker);
  for (const launch of ["first", "second"]) {
    const results = [];
    for (const { url } of [closed, allowed]) results.push(await app.evaluate(textAt, `/relay?${url}/`));
    assert.deepEqual([results, closed.asked], [["refused", "reached"], []], launch);
    await app.quit();
    if (launch === "first") await app.launch();
  }
});

Deno.test("an app keeps the port of its first launch, and loads nothing from another program there", async () => {
  await using app = await realApp({}, AT_HTTP);
  const moved = `http://127.0.0.1:${TEST_PORT + 1}`;
  {
    await using other = squat(TEST_PORT);
    await app.launch();
    assert.deepEqual([await app.evaluate(() => localStorage.origin = origin), other.asked], [moved, []]);
    // A second launch finds the port taken too, by the first.
    await app.open();
    await app.quit();
  }
  {
    await using other = squat(TEST_PORT + 1);
    const process = app.desktop.start(app.built.executable);
    await app.dialog("port-taken");
    await app.answer("Return");
    assert.equal((await process.exited()).code, 1);
    assert.match(app.log(), new RegExp(`Another program is using port ${TEST_PORT + 1}.*Quit that program`));
    assert.deepEqual(other.asked, []);
  }
  await app.launch();
  assert.deepEqual(await app.evaluate(() => [origin, localStorage.origin]), [moved, moved]);
});

Deno.test("--cross-origin-isolated isolates the page and its workers, and opened items still load", async () => {
  const site = { "index.html": page(), "w.js": "postMessage([crossOriginIsolated, typeof SharedArrayBuffer])" };
  await using app = await runningApp(site, [...AT_HTTP, "--cross-origin-isolated"], {
    files: { "a.txt": "private" },
    args: ["a.txt"],
  });
  const found = await app.evaluate(async () => [
    crossOriginIsolated,
    (await new Promise((resolve) => new Worker("w.js").onmessage = resolve)).data,
    await (await fetch(HTMLtoApp.launchItems[0].url)).text(),
  ]);
  assert.deepEqual(found, [true, [true, "function"], "private"]);
});
