import assert from "node:assert/strict";
import { assertRefused, build, cli, LINUX_TARGET } from "../support/cli.ts";
import { fixture, namesIn, tempFolder, textOrNothing } from "../support/files.ts";
import { eventually } from "../support/process.ts";
import { startServe } from "../support/serve.ts";
import { press, screenshot, startBrowser, startForwarder, until, untilDrawn, untilEqual } from "./support.ts";

const FILES = {
  "site/index.html": `<meta http-equiv="Content-Security-Policy" content="connect-src 'none'"><title>Notes</title>`,
  "notes/a.txt": "first",
};

const STOPPED = "Notes was stopped, so nothing can be saved. Copy any unsaved work, " +
  "and then start serve again and open the address that it prints.";

function isListening(port) {
  return Deno.connect({ hostname: "127.0.0.1", port }).then((connection) => connection.close() ?? true, () => false);
}

Deno.test("behind a container's port and name, a dropped connection recovers, and no call is lost or repeated", async (t) => {
  using folder = tempFolder(FILES);
  using forwarder = startForwarder();
  const publicUrl = `http://app.test:${forwarder.port}`;
  await using server = await startServe(folder, ["site", "--role", "editor", "--public-url", publicUrl, "--", "notes"]);
  forwarder.target = server.port;
  await using browser = await startBrowser({
    args: ["--host-resolver-rules=MAP app.test 127.0.0.1", "--no-proxy-server"],
  });
  const tab = await browser.open(server.url);
  assert(await tab.evaluate((url) => !isSecureContext && HTMLtoApp.launchItems[0].baseURL.startsWith(url), publicUrl));
  await tab.evaluate(() => HTMLtoApp.fs.stat(HTMLtoApp.launchItems[0]));

  for (const [direction, from, to] of [["toServer", "a.txt", "b.txt"], ["toBrowser", "b.txt", "c.txt"]]) {
    await t.step(`what is lost on its way ${direction} is sent again`, async () => {
      Object.assign(forwarder, { loses: direction, lostBytes: 0 });
      // A move fails if it is made twice.
      await tab.evaluate(
        (from, to) => {
          HTMLtoApp.fs.move(HTMLtoApp.launchItems[0], from, to).then(({ name }) => self.moved = name);
        },
        from,
        to,
      );
      await eventually(() => assert(forwarder.lostBytes > 0));
      Object.assign(forwarder, { loses: undefined, isDown: true });
      forwarder.cut();
      await untilDrawn(tab, "[role=status]", ["Reconnecting to Notes… Nothing is saved until then."]);
      await screenshot(tab, "serve-reconnecting");
      forwarder.isDown = false;
      await untilEqual(tab, () => self.moved, to);
      await untilDrawn(tab, "[role=status]", []);
    });
  }
  assert.deepEqual([namesIn(folder.at("notes")), browser.errors], [["c.txt"], []]);

  await t.step("a tab that the app has forgotten says so, and works after a reload", async () => {
    // The app forgets a tab after ten minutes. To name a connection that it never had comes to the same.
    await tab.evaluateOnNewDocument(() => {
      self.WebSocket = class extends WebSocket {
        constructor(url) {
          super(self.isForgotten ? String(url).replace(/[\w-]{8}$/, "00000000") : url);
        }
      };
    });
    await tab.reload();
    const stat = () => tab.evaluate(() => HTMLtoApp.fs.stat(HTMLtoApp.launchItems[0]).then(() => "ok", (e) => e.code));
    assert.equal(await stat(), "ok");
    await tab.evaluate(() => self.isForgotten = true);
    forwarder.cut();
    const lost = "This tab has lost Notes, so nothing can be saved. Copy any unsaved work, and then reload the tab.";
    await untilDrawn(tab, "[role=status]", [lost]);
    await screenshot(tab, "serve-lost");
    assert.equal(await stat(), "io");
    await untilDrawn(tab, "[role=alert]", [`That did not work. ${lost}`]);
    await tab.reload();
    assert.equal(await stat(), "ok");
  });
});

Deno.test("a signal ends serve cleanly, once each page has saved", async (t) => {
  await using browser = await startBrowser();
  for (const signal of ["SIGINT", "SIGTERM"]) {
    await t.step(signal, async () => {
      using folder = tempFolder(FILES);
      await using server = await startServe(folder, ["site", "--role", "editor", "--", "notes"]);
      const tab = await browser.open(server.url);
      await tab.evaluate(async () => {
        addEventListener("pagehide", () => HTMLtoApp.fs.writeText(HTMLtoApp.launchItems[0], "saved", "last.txt"));
        HTMLtoApp.app.onBeforeQuit(() => false);
        await HTMLtoApp.window.setDocumentEdited(true);
      });
      server.kill(signal);
      assert.equal((await server.exited()).code, 0, server.printed.stderr);
      assert.equal(textOrNothing(folder.at("notes/last.txt")), "saved");
      assert.deepEqual(namesIn(folder.path).filter((name) => name.startsWith("htmltoapp")), []);
      assert.equal(await isListening(server.port), false);
      await untilDrawn(tab, "[role=status]", [STOPPED]);
      assert.deepEqual(browser.errors, []);
      await tab.evaluate(() => HTMLtoApp.fs.writeText(HTMLtoApp.launchItems[0], "", "late.txt").catch(() => {}));
      await untilDrawn(tab, "[role=alert]", [`That did not work. ${STOPPED}`]);
    });
  }

  await t.step("unsaved text stays guarded, and Save says that it fails", async () => {
    using folder = tempFolder(FILES);
    await using server = await startServe(folder, [fixture("notes"), "--", "notes/a.txt"]);
    const tab = await browser.open(server.url);
    await untilEqual(tab, () => editor.value, "first");
    await press(tab, "End", "!");
    server.kill();
    await server.exited();
    await untilDrawn(tab, "[role=status]", [STOPPED]);
    await press(tab, "?");
    await screenshot(tab, "serve-stopped");
    await tab.keyboard.down("Control");
    await press(tab, "s");
    await tab.keyboard.up("Control");
    await untilDrawn(tab, "[role=alert]", [`That did not work. ${STOPPED}`]);
    await screenshot(tab, "serve-stopped-save");
    const asked = [];
    tab.on("dialog", (dialog) => dialog.dismiss().then(() => asked.push(dialog.type())));
    await tab.evaluate(() => void setTimeout(() => location.reload()));
    await eventually(() => assert.deepEqual(asked, ["beforeunload"]));
    assert.equal(await tab.evaluate(() => editor.value), "first!?");
  });
});

Deno.test("the server does not outlive a command that is killed", async () => {
  using folder = tempFolder(FILES);
  await using server = await startServe(folder, ["site"]);
  server.kill("SIGKILL");
  await eventually(async () => assert.equal(await isListening(server.port), false));
});

Deno.test("serve takes a built app for either system, and leaves its data alone", async (t) => {
  await using browser = await startBrowser();
  for (const target of [LINUX_TARGET, "macos-arm64"]) {
    await t.step(target, async () => {
      using folder = tempFolder(FILES);
      const { app } = build(folder.at("site"), folder.path, ["--target", target, "--id", "test.notes"]);
      Deno.removeSync(folder.at("site"), { recursive: true });
      await using server = await startServe(folder, [app, "--", "notes/a.txt"]);
      const tab = await browser.open(server.url);
      const read = async () => [document.title, (await HTMLtoApp.fs.readText(HTMLtoApp.launchItems[0])).text];
      assert.deepEqual(await tab.evaluate(read), ["Notes", "first"]);
      server.kill();
      await server.exited();
      assert.deepEqual(namesIn(folder.at(".local/share")), ["test.notes.serve"]);
      assertRefused(cli(["serve", app, "--name", "Other"]), /built app, whose settings are fixed/);
    });
  }
});

Deno.test("a page from a service worker's cache has the bridge, also in the next launch", async () => {
  using folder = tempFolder({
    "site/index.html": "<title>Notes</title><script>navigator.serviceWorker.register('/sw.js')</script>",
    "site/sw.js": `
      oninstall = (event) => event.waitUntil(caches.open("app").then((cache) => cache.add("/index.html")));
      onfetch = (event) => {
        if (event.request.mode === "navigate") event.respondWith(caches.match("/index.html"));
      };`,
  });
  await using browser = await startBrowser();
  await using first = await startServe(folder, ["site"]);
  const tab = await browser.open(first.url);
  await until(tab, async () => (await navigator.serviceWorker.ready).active.state === "activated");
  first.kill();
  await first.exited();

  await using second = await startServe(folder, ["site", "--port", String(first.port)]);
  assert((await tab.goto(second.url)).fromServiceWorker());
  assert.deepEqual(await tab.evaluate(async () => [(await HTMLtoApp.windows.list()).length, location.search]), [1, ""]);
});

Deno.test("serve names the cause and the fix of bad input", async (t) => {
  using folder = tempFolder(FILES);
  using taken = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const cases = [
    [["--port", String(taken.addr.port)], /Another program is using port \d+\. Choose another with --port/],
    [["--port", "eighty"], /--port cannot be "eighty"\. Use a whole number/],
    [["--port", "6000"], /Browsers load nothing from port 6000/],
    [["--host", ""], /--host is empty/],
    [["--public-url", "app:8080/notes"], /--public-url cannot be .* as in http:\/\/app:8080/],
    [["--", "missing.txt"], /"missing.txt" does not exist/],
  ];
  for (const [args, message] of cases) {
    await t.step(args.join(" ").replace(String(taken.addr.port), "that is taken"), () => {
      assertRefused(cli(["serve", "site", ...args], { cwd: folder.path }), message);
    });
  }
});
