import assert from "node:assert/strict";
import { join } from "node:path";
import { PROJECT } from "../../support/files.ts";
import { eventually } from "../../support/process.ts";
import { DRIVER_HOST, page, runningApp } from "../../support/real_app.ts";
import { html, startServer } from "../../support/services.ts";

const SCHEME = ["--origin", "scheme"];
const OPEN = { "Access-Control-Allow-Origin": "*" };
const TONE = Deno.readFileSync(join(PROJECT, "tools/selftest/site/tone.wav"));
const FILES = {
  "/lib.js": ["text/javascript", "self.lib = 1"],
  "/module.js": ["text/javascript", 'export { default } from "/inner.js"'],
  "/inner.js": ["text/javascript", "export default 2"],
  "/style.css": ["text/css", "body { width: 77px; background: url(background.svg) }"],
  "/image.svg": ["image/svg+xml", '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'],
  "/tone.wav": ["audio/wav", TONE],
  "/large.js": ["text/javascript", `${" ".repeat(3e6)}self.large = 3`],
};

/** A host that says what it was sent. Its pages tell the app their origin, and whether they have the bridge. */
function startHost() {
  return startServer(async (path, request) => {
    const { searchParams } = new URL(request.url);
    if (searchParams.has("to")) {
      return new Response(null, { status: 302, headers: { Location: searchParams.get("to") } });
    }
    if (path === "/private") return new Response("private");
    if (path === "/page") {
      const facts = `[location.href, typeof HTMLtoApp, "${await request.text()}"]`;
      return html(`<script>(opener ?? parent).postMessage(${facts}, "*")</script>`);
    }
    const [type, body] = FILES[path] ?? ["text/plain", `${request.method} ${await request.text()}`];
    return new Response(body, { headers: { ...OPEN, "Content-Type": type } });
  });
}

function loadScript(src) {
  return new Promise((resolve) => {
    const done = ({ type }) => resolve(type);
    document.head.append(Object.assign(document.createElement("script"), { src, onload: done, onerror: done }));
  });
}

Deno.test("protocol-relative addresses reach their host", async (t) => {
  await using server = startHost();
  const at = `//${server.host}`;
  await using app = await runningApp({
    "index.html": page(
      `<a id="link" href="${at}/link">link</a> <a id="blank" target="_blank" href="${at}/blank">blank</a>
      <img src="${at}/image.svg"><audio src="${at}/tone.wav"></audio><iframe name="frame" src="${at}/page#part"></iframe>
      <form action="${at}/page" method="post" target="frame"><input name="a" value="1"></form>`,
      `<script>heard = []; onmessage = ({ data }) => heard.push(data);</script>
      <script src="${at}/lib.js"></script><link rel="stylesheet" href="${at}/style.css">`,
    ),
    "worker.js": `importScripts("${at}/lib.js");
      fetch("${at}/echo", { method: "POST", body: lib }).then((response) => response.text()).then(postMessage);`,
  }, SCHEME);
  const lastHeard = () => self.heard.at(-1);

  await t.step("in markup and style sheets", async () => {
    await app.shows(() => [self.lib, document.body.offsetWidth, document.images[0].naturalWidth], [1, 77, 9]);
    await eventually(() => assert(server.asked.includes("/background.svg")));
    assert.equal(await app.evaluate(() => codeOf(document.querySelector("audio").play())), "no error");
  });

  await t.step("as modules, after a redirect, and at any size", async () => {
    assert.equal(await app.evaluate(async (at) => (await import(`${at}/module.js`)).default, at), 2);
    assert.equal(await app.evaluate(loadScript, `${at}/?to=/large.js`), "load");
    assert.equal(await app.evaluate(() => self.large), 3);
  });

  await t.step("from a script and a worker, with a body", async () => {
    const answers = await app.evaluate(async (at) => {
      const post = { method: "POST", body: "x" };
      const request = new XMLHttpRequest();
      request.open("POST", `${location.protocol}${at}/echo`, false);
      request.send("y");
      navigator.sendBeacon(`${at}/beacon`);
      const events = new EventSource(`${at}/events`);
      events.close();
      return [
        await (await fetch(`${at}/echo`, post)).text(),
        await (await fetch(new Request(`${at}/echo`, post))).text(),
        request.responseText,
        await new Promise((resolve) => new Worker("worker.js").onmessage = ({ data }) => resolve(data)),
        new WebSocket(`${at}/socket`).url,
        events.url,
      ];
    }, at);
    assert.deepEqual(answers, ["POST x", "POST x", "POST y", "POST 1", `ws:${at}/socket`, `http:${at}/events`]);
    await eventually(() => assert(server.asked.includes("/beacon")));
  });

  await t.step("what the host does not share stays unread", async () => {
    const results = await app.evaluate(async (at) => {
      const read = (path) =>
        `fetch(location.origin.replace("//localhost", "${at}${path}")).then((r) => r.text(), (e) => e.name)`;
      const script = `Promise.all([${read("/echo")}, ${read("/private")}]).then(postMessage)`;
      const worker = new Worker(URL.createObjectURL(new Blob([script])));
      const context = document.createElement("canvas").getContext("2d");
      context.drawImage(document.images[0], 0, 0);
      return [
        await new Promise((resolve) => worker.onmessage = ({ data }) => resolve(data)),
        await codeOf(Promise.resolve().then(() => context.getImageData(0, 0, 1, 1))),
      ];
    }, at);
    assert.deepEqual(results, [["GET ", "TypeError"], "SecurityError"]);
  });

  await t.step("a frame, a form and a popup get the host's own origin, and no bridge", async () => {
    await app.shows(lastHeard, [`${server.url}/page#part`, "undefined", ""]);
    await app.evaluate(() => document.forms[0].submit());
    await app.shows(lastHeard, [`${server.url}/page`, "undefined", "a=1"]);
    await app.evaluate((at) => void (self.popup = open(`${at}/page?popup`, "", "width=300,height=200")), at);
    await app.shows(lastHeard, [`${server.url}/page?popup`, "undefined", ""]);
    await app.evaluate(() => self.popup.close());
    await eventually(() => assert.equal(app.desktop.windows().length, 1));
  });

  await t.step("links and a change of location go to the browser, and the page stays", async () => {
    const hasOpened = (...paths) =>
      eventually(() => assert.deepEqual(app.desktop.opened(), paths.map((path) => server.url + path)));
    await app.click("#link");
    await hasOpened("/link");
    await app.click("#blank");
    await hasOpened("/link", "/blank");
    await app.evaluate((at) => void (location.href = `${at}/set#part`), at);
    await hasOpened("/link", "/blank", "/set#part");
    await app.evaluate((at) => void (open().location = `${at}/later`), at);
    await hasOpened("/link", "/blank", "/set#part", "/later");
    await eventually(() => assert.equal(app.desktop.windows().length, 1));
    assert.equal(await app.evaluate(() => self.large), 3);
  });
});

Deno.test("--network none binds protocol-relative addresses", async () => {
  await using closed = startHost();
  await using allowed = startHost();
  const flags = [...SCHEME, "--network", "none", "--allow-host", DRIVER_HOST, "--allow-host", allowed.host];
  const markup = (host) => `<iframe src="//${host}/page"></iframe><img src="//${host}/image.svg">`;
  await using app = await runningApp({ "index.html": page(markup(closed.host) + markup(allowed.host)) }, flags);
  const outcomes = [];
  for (
    const url of [`//${closed.host}/lib.js`, `//${allowed.host}/?to=${closed.url}/lib.js`, `//${allowed.host}/lib.js`]
  ) {
    outcomes.push(await app.evaluate(loadScript, url));
  }
  outcomes.push(await app.evaluate((host) => codeOf(fetch(`//${host}/echo`)), closed.host));
  assert.deepEqual(outcomes, ["error", "error", "load", "TypeError"]);
  await eventually(() => assert(allowed.asked.includes("/page")));
  assert.deepEqual(closed.asked, []);
});
