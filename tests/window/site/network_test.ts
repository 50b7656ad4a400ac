import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:net";
import { fixture } from "../../support/files.ts";
import { eventually } from "../../support/process.ts";
import { DRIVER_HOST, runningApp } from "../../support/real_app.ts";
import { html, startServer } from "../../support/services.ts";

const OPEN = { headers: { "Access-Control-Allow-Origin": "*" } };

/** Tries each way that a page has to reach `url`. */
function reachFor(url) {
  const add = (tag, fields) => document.body.appendChild(Object.assign(document.createElement(tag), fields));
  for (const tag of ["img", "script", "iframe", "video"]) add(tag, { src: `${url}/${tag}` });
  for (const rel of ["stylesheet", "prefetch", "preconnect", "dns-prefetch"]) {
    add("link", { rel, href: `${url}/${rel}` });
  }
  navigator.sendBeacon(`${url}/beacon`);
  new EventSource(`${url}/events`).onerror = ({ target }) => target.close();
  new Worker(URL.createObjectURL(new Blob([`fetch("${url}/worker")`])));
  new WebSocket(`${url.replace("http", "ws")}/socket`);
  add("iframe", { name: "target" });
  add("form", { action: `${url}/form`, method: "post", target: "target" }).submit();
  return codeOf(fetch(`${url}/fetch`));
}

/** A host that counts connections, since WebKit can make one and send nothing over it. */
async function startConnectionCounter() {
  let count = 0;
  const server = createServer((socket) => {
    count++;
    socket.destroy();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  return {
    url: `http://127.0.0.1:${port}`,
    /** Connections are accepted in order, so one of the test's own brings the count up to date. */
    async takeCount() {
      using last = await Deno.connect({ hostname: "127.0.0.1", port });
      await last.read(new Uint8Array(1));
      const others = count - 1;
      count = 0;
      return others;
    },
    [Symbol.asyncDispose]: () => new Promise((resolve) => server.close(resolve)),
  };
}

Deno.test("--network none seals the page off, except from --allow-host", async (t) => {
  await using closed = startServer(() => new Response("", OPEN));
  await using silent = await startConnectionCounter();
  const aborted = Promise.withResolvers();
  await using allowed = startServer(async (path, request) => {
    if (path === "/away") {
      return new Response(null, { status: 302, headers: { ...OPEN.headers, Location: `${closed.url}/redirected` } });
    }
    if (path === "/moved") {
      return new Response(null, {
        status: Number(new URL(request.url).search.slice(1)),
        headers: { Location: "/echo" },
      });
    }
    if (path === "/slow") return await aborted.promise.then(() => new Response(""));
    if (path === "/frame") {
      return html(`<a href="${silent.url}" target=_blank></a><script>document.links[0].click()</script>`);
    }
    if (path === "/upload") return new Response((await request.formData()).get("file"));
    if (path !== "/echo") return new Response("", OPEN);
    return new Response(`${request.method} ${request.headers.get("Cookie")} ${(await request.bytes()).length}`, {
      status: 201,
      headers: { "Set-Cookie": "a=1" },
    });
  });
  const site = { "dive.mp4": Deno.readFileSync(fixture("fractals/media/dive.mp4")) };
  await using app = await runningApp(site, [
    "--network",
    "none",
    "--allow-host",
    DRIVER_HOST,
    "--allow-host",
    allowed.host,
  ]);

  await t.step("no kind of load gets out", async () => {
    assert.deepEqual([await app.evaluate(reachFor, closed.url), await app.evaluate(reachFor, allowed.url)], [
      "TypeError",
      "no error",
    ]);
    const kinds = [
      "beacon",
      "events",
      "fetch",
      "form",
      "iframe",
      "img",
      "script",
      "socket",
      "stylesheet",
      "video",
      "worker",
    ];
    await eventually(() => assert.deepEqual(kinds.filter((kind) => !allowed.asked.includes(`/${kind}`)), []));
    assert.equal(await app.evaluate((url) => codeOf(fetch(`${url}/away`)), allowed.url), "TypeError");
    assert.deepEqual([closed.asked, app.desktop.opened()], [[], []]);
  });

  /** WebKit's network process takes a page's requests in order, so it has dealt with all that came before this one. */
  const connectionsSoFar = async () => {
    await app.evaluate((url) => fetch(url).then(() => {}), `${allowed.url}/later`);
    return await silent.takeCount();
  };
  const attempts = {
    "a click on a link": `<a href=URL></a>`,
    "a link to a new window": `<a href=URL target=_blank></a>`,
    "a form for a new window": `<form action=URL target=_blank></form>`,
  };
  for (const [name, markup] of Object.entries(attempts)) {
    await t.step(`${name} makes no connection while the question is open`, async () => {
      await app.evaluate((markup) => {
        document.body.innerHTML = markup;
        document.links[0]?.click();
        document.forms[0]?.submit();
      }, markup.replace("URL", silent.url));
      await app.dialog();
      const count = await connectionsSoFar();
      await app.answer("Escape");
      assert.deepEqual([count, await connectionsSoFar(), app.desktop.opened()], [0, 0, []]);
    });
  }

  await t.step("nor does any other kind of load, or an allowed host's frame", async () => {
    await app.evaluate(reachFor, silent.url);
    await app.evaluate(
      (src) =>
        new Promise((onload) => document.body.append(Object.assign(document.createElement("iframe"), { src, onload })))
          .then(() => {}),
      `${allowed.url}/frame`,
    );
    await app.evaluate((url) => void open(url, "", "popup"), silent.url);
    await app.answer("Escape");
    await app.evaluate((url) => void (location.href = url), silent.url);
    assert.deepEqual([await connectionsSoFar(), app.desktop.opened()], [0, []]);
  });

  await t.step("a link opens outside only once the user agrees", async () => {
    await app.evaluate((url) => void open(`${url}/link`), closed.url);
    await app.answer("Return");
    await eventually(() => assert.deepEqual(app.desktop.opened(), [`${closed.url}/link`]));
  });

  await t.step("the app's own files and media still load", async () => {
    const loaded = await app.evaluate(async () => {
      const video = Object.assign(document.createElement("video"), { src: "dive.mp4", muted: true });
      await video.play();
      return await Promise.all(
        ["dive.mp4", "data:,a", URL.createObjectURL(new Blob())].map(async (url) => (await fetch(url)).ok),
      );
    });
    assert.deepEqual(loaded, [true, true, true]);
  });

  await t.step("http.fetch sends a form with a file", async () => {
    const upload = async (url) => {
      const body = new FormData();
      body.append("file", new File(["content"], 'a "b".txt'));
      return await (await HTMLtoApp.http.fetch(url, { method: "POST", body })).text();
    };
    assert.equal(await app.evaluate(upload, `${allowed.url}/upload`), "content");
  });

  await t.step("http.fetch needs no CORS, and checks each redirect", async () => {
    const results = await app.evaluate(
      async (url, elsewhere) => {
        const { fetch: get } = HTMLtoApp.http;
        const init = { method: "POST", headers: { Cookie: "b=2" }, body: new Uint8Array(4e6) };
        const describe = async (
          response,
        ) => [response.status, response.redirected, response.headers.get("Set-Cookie"), await response.text()];
        const controller = new AbortController();
        const slow = get(`${url}/slow`, { signal: controller.signal });
        setTimeout(() => controller.abort(), 100);
        return [
          await codeOf(slow),
          ...await Promise.all(
            ["echo", "moved?307", "moved?303"].map((path) => get(`${url}/${path}`, init).then(describe)),
          ),
          await Promise.all(
            [fetch(`${url}/echo`), get(elsewhere), get(`${url}/away`), get("file:///etc/hosts")].map(codeOf),
          ),
        ];
      },
      allowed.url,
      closed.url,
    ).finally(aborted.resolve);
    assert.deepEqual(results, [
      "AbortError",
      [201, false, "a=1", "POST b=2 4000000"],
      [201, true, "a=1", "POST b=2 4000000"],
      [201, true, "a=1", "GET b=2 0"],
      ["TypeError", "denied", "denied", "denied"],
    ]);
    assert.deepEqual(closed.asked, []);
  });
});

Deno.test("by default the page reaches any host, and http.fetch none", async () => {
  await using server = startServer(() => new Response("", OPEN));
  await using app = await runningApp({});
  assert.deepEqual(
    await app.evaluate((url) => Promise.all([fetch(url), HTMLtoApp.http.fetch(url)].map(codeOf)), server.url),
    ["no error", "denied"],
  );
});
