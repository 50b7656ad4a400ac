import assert from "node:assert/strict";
import { backendProcesses, installHono, withBackend } from "../../support/backends.ts";
import { TEST_PORT } from "../../support/ports.ts";
import { eventually } from "../../support/process.ts";
import { IS_HTTP, page, runningApp } from "../../support/real_app.ts";
import { html, startServer } from "../../support/services.ts";

const HONO_APP = `import { Hono } from "hono";
import { logger } from "hono/logger";
import { stream, streamSSE } from "hono/streaming";
export const seen = { paths: [] as string[], pulled: 0, cancelled: 0, all: () => ({ ...seen, all: undefined }) };
const app = new Hono().basePath("/api");
app.use("/logged", logger());
app.use((c, next) => (seen.paths.push(c.req.path), next()));
app.all("/echo", async (c) => c.json([c.req.method, new URL(c.req.url).search, c.req.header("X-Note") ?? null, await c.req.text()], 201, { "X-Answer": "yes" }));
app.post("/form", async (c) => {
  const { name, file } = await c.req.parseBody();
  return c.text(name + " " + (file instanceof File ? file.name + " " + await file.text() : "no file"));
});
app.get("/logged", (c) => c.body(null, 204));
app.get("/cookies", (c) => c.text(c.req.header("Cookie") ?? "none"));
app.post("/moved", (c) => c.redirect("/api/echo?moved"));
app.get("/to-site", (c) => c.redirect("/other.html"));
app.get("/dot.svg", (c) => c.body('<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>', 200, { "Content-Type": "image/svg+xml", "Cache-Control": "max-age=600" }));
app.get("/throws", () => { throw new Error("In a route"); });
app.get("/exits", () => Deno.exit(1));
app.get("/events", (c) => streamSSE(c, async (stream) => {
  await stream.writeSSE({ data: "first" });
  await new Promise(() => {});
}));
app.get("/endless", () => new Response(new ReadableStream({
  async pull(controller) {
    await new Promise((resolve) => setTimeout(resolve, 5));
    controller.enqueue(new Uint8Array(1000).fill(++seen.pulled));
  },
  cancel() { seen.cancelled++; },
})));
app.get("/twenty", (c) => stream(c, async (body) => {
  for (let count = 0; count < 20; count++) {
    await body.sleep(5);
    await body.write("x");
  }
}));
export default app;`;

const WORKER = `onmessage = async () => {
  const response = await fetch("/api/echo", { method: "POST", body: new Blob(["from a worker"]) });
  postMessage((await response.json())[3]);
};`;

function honoApp(site = {}, options = {}) {
  const beforeBuild = (folder) => installHono(folder.at("site"));
  return runningApp({ ...withBackend(HONO_APP), ...site }, [], { ...options, beforeBuild });
}

const seenBy = (app) => app.evaluate(() => HTMLtoApp.backend.seen.all());

Deno.test("a Hono app answers under /api/", async (t) => {
  const site = { "other.html": page("Other"), "api/static.txt": "from the site", "worker.js": WORKER };
  await using app = await honoApp(site);

  await t.step("every method, with headers and each kind of body", async () => {
    assert.deepEqual(
      await app.evaluate(async () => {
        const send = async (method, body) => {
          const response = await fetch("/api/echo?q=1", { method, body, headers: { "X-Note": "hi" } });
          return [response.status, response.headers.get("X-Answer"), ...await response.json()].join();
        };
        const large = await fetch(new Request("api/echo", { method: "POST", body: "x".repeat(3e6) }));
        return [
          await send("GET"),
          await send("POST", "téxt"),
          await send("PUT", new Blob(["blob"])),
          await send("PATCH", new TextEncoder().encode("bytes")),
          await send("DELETE", new URLSearchParams({ a: "b" })),
          (await large.json())[3].length,
        ];
      }),
      [
        ...["GET", "POST", "PUT", "PATCH", "DELETE"].map((method, index) =>
          `201,yes,${method},?q=1,hi,${["", "téxt", "blob", "bytes", "a=b"][index]}`
        ),
        3e6,
      ],
    );
  });

  await t.step("a form with a file, by fetch and by XMLHttpRequest, and a Blob from a worker", async () => {
    assert.deepEqual(
      await app.evaluate(() => {
        const body = new FormData();
        body.append("name", "Ann");
        body.append("file", new File(["content"], "a.txt"));
        const request = new XMLHttpRequest();
        request.open("POST", "/api/form");
        request.send(body);
        const worker = new Worker("worker.js");
        worker.postMessage(null);
        return Promise.all([
          fetch("/api/form", { method: "POST", body }).then((response) => response.text()),
          new Promise((resolve) => request.onloadend = () => resolve(request.responseText)),
          new Promise((resolve) => worker.onmessage = ({ data }) => resolve(data)),
        ]);
      }),
      ["Ann a.txt content", "Ann a.txt content", "from a worker"],
    );
  });

  await t.step("a form that is submitted. With a file, the app's scheme says what to do", async () => {
    const submit = (enctype) => {
      document.body.innerHTML = `<iframe name=result></iframe>
        <form action=/api/form method=post enctype=${enctype} target=result>
        <input name=name value=Bo><input name=file type=file></form>`;
      const transfer = new DataTransfer();
      transfer.items.add(new File(["made"], "b.txt"));
      document.forms[0].file.files = transfer.files;
      document.forms[0].requestSubmit();
      const frame = document.querySelector("iframe");
      return new Promise((resolve) => frame.onload = () => resolve(frame.contentDocument.body.textContent));
    };
    assert.equal(await app.evaluate(submit, "application/x-www-form-urlencoded"), "Bo no file");
    assert.match(await app.evaluate(submit, "multipart/form-data"), IS_HTTP ? /^Bo b.txt made$/ : /only from fetch/);
  });

  await t.step("statuses, redirects, an image, and a file of the site under the route", async () => {
    assert.deepEqual(
      await app.evaluate(async () => {
        const statuses = ["logged", "missing", "throws"].map(async (name) => (await fetch(`/api/${name}`)).status);
        const moved = await fetch("/api/moved", { method: "POST" });
        const image = Object.assign(new Image(), { src: "/api/dot.svg" });
        await image.decode();
        return [
          ...await Promise.all(statuses),
          [moved.redirected, moved.url.slice(origin.length), (await moved.json())[0]].join(),
          (await (await fetch("/api/to-site")).text()).endsWith("Other"),
          image.width,
          await (await fetch("/api/static.txt")).text(),
          await (await fetch("/api/cookies")).text(),
        ];
      }),
      [204, 404, 500, "true,/api/echo?moved,GET", true, 7, "from the site", "none"],
    );
    await eventually(() => assert.match(app.log(), /\[backend\] --> GET \/api\/logged 204/));
    await eventually(() => assert.match(app.log(), /In a route\n.*backend\.ts:18:/));
  });

  await t.step("a response streams, and ends when it is aborted", async () => {
    assert.deepEqual(
      await app.evaluate(async () => {
        const source = new EventSource("/api/events");
        const { data } = await new Promise((resolve) => source.onmessage = resolve);
        source.close();
        const aborting = new AbortController();
        const reader = (await fetch("/api/endless", { signal: aborting.signal })).body.getReader();
        const { value } = await reader.read();
        aborting.abort();
        return [data, value[0], await codeOf(reader.closed)];
      }),
      ["first", 1, "AbortError"],
    );
    await eventually(async () => assert.equal((await seenBy(app)).cancelled, 1));
  });

  await t.step("at the app's scheme, a response waits for its reader", async () => {
    const { pulled } = await seenBy(app);
    await app.evaluate(async () => void (self.unread = await fetch("/api/endless")));
    // The back end makes these at the same pace, so it has had the time for as many of the unread ones.
    assert.equal(await app.evaluate(async () => (await (await fetch("/api/twenty")).text()).length), 20);
    const ahead = (await seenBy(app)).pulled - pulled;
    assert(IS_HTTP || ahead <= 4, `${ahead} chunks were made for nobody`);
    await app.reload();
    await eventually(async () => assert.equal((await seenBy(app)).cancelled, 2));
  });

  await t.step("a request fails when the back end exits, and the next one starts it again", async () => {
    const statuses = async () => [
      await fetch("/api/exits").then(({ status }) => status, ({ code }) => code),
      (await fetch("/api/echo")).status,
    ];
    assert.deepEqual(await app.evaluate(statuses), [IS_HTTP ? 502 : "backend-stopped", 201]);
  });

  await t.step("a window follows a route's redirect", async () => {
    await app.goTo("/api/to-site");
    assert.equal(await app.evaluate(() => location.pathname), "/other.html");
  });
});

/** What a stranger's page tries. Each request names its `place`, and it says when all have ended. */
function attemptsBy(place, origin) {
  const tries = async (place, origin) => {
    const url = (kind) => `${origin}/api/${place}-${kind}`;
    const loaded = (name, kind) =>
      new Promise((resolve) => {
        const fields = { src: url(kind), referrerPolicy: "no-referrer", onload: resolve, onerror: resolve };
        document.documentElement.append(Object.assign(document.createElement(name), fields));
      });
    await Promise.allSettled([
      fetch(url("get"), { mode: "no-cors", credentials: "include", referrerPolicy: "no-referrer" }),
      fetch(url("post"), { method: "POST", mode: "no-cors", credentials: "include" }),
      loaded("img", "image"),
      loaded("iframe", "frame"),
    ]);
    // The app's own page has loaded this one, so WebKit may have it in memory.
    const image = Object.assign(new Image(), { src: `${origin}/api/dot.svg` });
    await image.decode().catch(() => {});
    (opener ?? parent).postMessage(`${place} ${typeof HTMLtoApp} ${image.naturalWidth}`, "*");
  };
  return `<script>(${tries})("${place}", "${origin}")</script>`;
}

Deno.test("only the app's own pages reach the back end", async (t) => {
  const origin = IS_HTTP ? `http://127.0.0.1:${TEST_PORT}` : "htmltoapp://localhost";
  await using server = startServer((path) => html(attemptsBy(path.slice(1), origin)));
  // No script runs in an opened page.
  const opened = `<img src="/api/opened-image" referrerpolicy=no-referrer><iframe src="/api/opened-frame"></iframe>
    <link rel=stylesheet href="/api/opened-style">`;
  await using app = await honoApp({}, { files: { "opened.html": opened } });
  await app.evaluate(async () => {
    self.reports = [];
    addEventListener("message", ({ data }) => reports.push(data));
    await document.body.appendChild(Object.assign(new Image(), { src: "/api/dot.svg" })).decode();
  });
  const embed = (url) =>
    new Promise((resolve) => {
      const src = url ?? HTMLtoApp.launchItems[0].url;
      document.body.append(Object.assign(document.createElement("iframe"), { src, onload: () => resolve() }));
    });
  const strangers = [
    ["popup", () => app.evaluate((url) => void open(url, "", "width=200,height=200"), `${server.url}/popup`)],
    ["frame", () => app.evaluate(embed, `${server.url}/frame`)],
  ];
  for (const [place, show] of strangers) {
    await t.step(`not another site's ${place}`, async () => {
      await show();
      await app.shows(() => reports.at(-1), `${place} undefined 0`);
      assert.deepEqual((await seenBy(app)).paths, ["/api/dot.svg"]);
    });
  }

  await t.step("not an opened file", async () => {
    app.process.kill();
    await app.process.exited();
    await app.launch([app.folder.at("opened.html")]);
    await app.evaluate(embed, null);
    assert.deepEqual((await seenBy(app)).paths, []);
  });

  await t.step("not another program", async () => {
    const [pid] = backendProcesses(app.process.pid);
    const paths = app.desktop.tool("ss", "-xlp").split("\n").filter((line) => line.includes(`pid=${pid},`)).map((
      line,
    ) => /\/\S+/.exec(line)[0]);
    assert.deepEqual(paths.map((path) => path.split("/").at(-1)), ["http"]);
    using client = Deno.createHttpClient({ proxy: { transport: "unix", path: paths[0] } });
    const responses = [await fetch("http://localhost/api/program", { client })];
    const headers = { "Sec-Fetch-Site": "same-origin", "Origin": origin };
    if (IS_HTTP) responses.push(await fetch(`${origin}/api/program`, { headers }));
    for (const response of responses) {
      await response.body?.cancel();
      assert.equal(response.status, 403);
    }
    assert.deepEqual((await seenBy(app)).paths, []);
  });

  await t.step("the app's own scripts still do", async () => {
    await app.evaluate(async () => {
      await fetch("/api/by-fetch");
      const request = new XMLHttpRequest();
      request.open("GET", "/api/by-request", false);
      request.send();
    });
    assert.deepEqual((await seenBy(app)).paths, ["/api/by-fetch", "/api/by-request"]);
  });
});
