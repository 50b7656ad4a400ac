import assert from "node:assert/strict";
import { eventually } from "../support/process.ts";
import { DRIVER_HOST, page, runningApp } from "../support/real_app.ts";
import { html, startServer } from "../support/services.ts";

const FLAGS = ["--name", "Main", "--width", "800", "--height", "500"];

/** What another site tries in order to reach the app. It tells its opener how each attempt went. */
async function probe() {
  const attempt = (action) => Promise.resolve().then(action).then(String, () => "refused");
  const item = new URLSearchParams(location.search).get("item");
  const appOrigin = item.slice(0, item.indexOf("/.htmltoapp/"));
  const forged = JSON.stringify({ token: "", method: "app.quit", args: null });
  const loads = (tag, src) =>
    new Promise((onload, onerror) =>
      document.documentElement.append(Object.assign(document.createElement(tag), { src, onload, onerror }))
    );

  /** A blank window keeps what is done to it when it goes on to a page of the same site, where the start script runs. */
  function overhearStart() {
    const overheard = [];
    const blank = open();
    for (const [owner, name] of [[blank, "prompt"], [blank.JSON, "parse"]]) {
      owner[name] = (text) => void overheard.push(text);
    }
    blank.origin = appOrigin;
    blank.document.write("<p>");
    blank.document.close();
    const bridge = typeof blank.HTMLtoApp;
    blank.close();
    return `${overheard.length} ${bridge}`;
  }

  await new Promise((resolve) => onclick = resolve);
  opener.postMessage({
    start: await attempt(overhearStart),
    bridge: await attempt(() => typeof HTMLtoApp),
    openersBridge: await attempt(() => typeof opener.HTMLtoApp),
    message: await attempt(async () =>
      JSON.parse(await webkit.messageHandlers.htmltoapp.postMessage(forged)).error.code
    ),
    siteFile: await attempt(async () => (await fetch(`${appOrigin}/index.html`)).text()),
    item: await attempt(() => loads("img", item)),
    camera: await attempt(() => navigator.mediaDevices.getUserMedia({ video: true })),
    location: await attempt(() =>
      new Promise((resolve, reject) => navigator.geolocation.getCurrentPosition(resolve, reject))
    ),
  }, "*");
}

/** Afterwards it loads the address twice in frames of its own. The opener's load began before both, and takes as long. */
async function sendOpenerTo(src) {
  opener.location = src;
  for (let count = 0; count < 2; count++) {
    await new Promise((onload) =>
      document.documentElement.append(Object.assign(document.createElement("iframe"), { src, onload }))
    );
  }
  opener.postMessage("loaded", "*");
}

/** It does what its opener's messages say, as a hostile site would of its own accord. */
const OBEDIENT =
  "<title>Other</title><script>onmessage = ({ data }) => eval(data); (opener ?? parent).postMessage('ready', '*')</script>";

Deno.test("another site in a popup or a frame gets nothing, and takes nothing over", async (t) => {
  await using server = startServer((path) =>
    html(path === "/probe" ? `<title>Probe</title><script>(${probe})()</script>` : OBEDIENT)
  );
  const site = {
    "index.html": page("", "<script>got = []; onmessage = ({ data }) => got.push(data)</script>"),
    "own.html": "<p>",
  };
  await using app = await runningApp(site, [...FLAGS, "--permissions", "camera,location"], {
    files: { "a.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>' },
    args: ["a.svg"],
    env: { HTMLTOAPP_FAKE_DEVICES: "1" },
  });
  const other = `${server.host} — Other`;
  let mainId = 1;
  const main = () => app.inWindow(mainId);

  const ways = {
    "directly": (url) => void open(url, "", "popup"),
    "by navigating a blank window": (url) => void (open("", "", "popup").location = url),
    "by navigating a window that had the bridge": (url) =>
      open("own.html", "", "popup").addEventListener("load", function () {
        // A request that is still open must not count for the next document.
        this.navigator.mediaDevices.getUserMedia({ video: true });
        this.location = url;
      }),
  };
  for (const [way, open] of Object.entries(ways)) {
    await t.step(`no bridge, token, item or device when it is reached ${way}`, async () => {
      const item = await main().evaluate(() => HTMLtoApp.launchItems[0].url);
      await main().evaluate(open, `${server.url}/probe?item=${item}`);
      await app.clickIn(`${server.host} — Probe`);
      await main().shows(() => got.splice(0), [{
        start: "0 undefined",
        bridge: "undefined",
        openersBridge: "refused",
        message: "denied",
        siteFile: "refused",
        item: "refused",
        camera: "refused",
        location: "refused",
      }]);
      await app.closeWindow(`${server.host} — Probe`);
      await app.hasWindows("Main");
    });
  }

  async function openObedientPopup() {
    await main().evaluate((url) => void (self.popup = open(url, "", "popup")), server.url);
    await main().shows(() => got.splice(0), ["ready"]);
  }

  await t.step("it cannot put a page, a blob or data of its own in its opener's window", async () => {
    await openObedientPopup();
    const addresses = [
      "location.href",
      "URL.createObjectURL(new Blob(['<title>Taken'], { type: 'text/html' }))",
      "'data:text/html,Taken'",
    ];
    for (const address of addresses) {
      await main().evaluate((code) => popup.postMessage(code, "*"), `(${sendOpenerTo})(${address})`);
      await main().shows(() => self.got?.splice(0), ["loaded"]);
      assert.deepEqual(await main().evaluate(() => [location.href, typeof popup]), [
        `${app.built.origin}/`,
        "object",
      ]);
    }
    await app.closeWindow(other);
  });

  const assaults = {
    "blanking its opener's window to write in it":
      "opener.location = 'about:blank'; setInterval(() => opener.document.write('Taken'), 20)",
    "closing its opener's window": "opener.close()",
  };
  for (const [name, code] of Object.entries(assaults)) {
    await t.step(`after ${name}, the app's page is back with its document`, async () => {
      await app.hasWindows("Main");
      await openObedientPopup();
      await app.loads(() => main().evaluate((code) => popup.postMessage(code, "*"), code));
      mainId = await app.evaluate(() => HTMLtoApp.window.id);
      assert.deepEqual(await main().evaluate(() => [document.body.innerText, HTMLtoApp.launchItems[0].name]), [
        "",
        "a.svg",
      ]);
      await app.hasWindows("Main", other);
      await app.closeWindow(other);
    });
  }

  await t.step("a frame from another site opens a window only after a click", async () => {
    await app.hasWindows("Main");
    await main().evaluate((src) => {
      document.body.innerHTML =
        `<iframe src="${src}" style="position: fixed; inset: 0; width: 100%; height: 100%"></iframe>`;
    }, server.url);
    await main().shows(() => got.splice(0), ["ready"]);
    const tell = (code) => main().evaluate((code) => frames[0].postMessage(code, "*"), code);
    const before = app.desktop.opened().length;
    await tell(`
      const opened = [open(), open(location.href), open(location.href, "", "width=300"), open("mailto:a@example.com")];
      Object.assign(document.createElement("a"), { href: location.href, target: "_blank" }).click();
      parent.postMessage(opened.filter(Boolean).length, "*");
      onclick = () => open(location.href, "", "width=300,height=200");`);
    await main().shows(() => got.splice(0), [0]);
    await app.clickIn("Main");
    await app.hasWindows("Main", other);
    await app.closeWindow(other);

    await tell(`onclick = () => open().document.write("<title>Main</title>")`);
    await app.clickIn("Main");
    await app.hasWindows("Main", "Another site — Main");
    await app.closeWindow("Another site — Main");

    await tell(`onclick = () => open(location.href + "tab")`);
    await app.clickIn("Main");
    // Whatever the frame had opened without a click would stand before this one.
    await eventually(() => assert.deepEqual(app.desktop.opened().slice(before), [`${server.url}/tab`]));
    await main().shows(async () => (await HTMLtoApp.windows.list()).length, 1);
    assert.equal(app.log(), "");
  });
});

Deno.test("--network none binds a popup", async () => {
  await using refused = startServer(() => html(""));
  await using allowed = startServer(() =>
    html(
      `<title>Allowed</title><img src="${refused.url}/image" onerror="opener.postMessage('blocked', '*'); location = '${refused.url}/next'">`,
    )
  );
  const flags = [...FLAGS, "--network", "none", "--allow-host", DRIVER_HOST, "--allow-host", allowed.host];
  await using app = await runningApp({}, flags);
  await app.evaluate(() => void (onmessage = ({ data }) => self.got = data));

  assert.equal(await app.evaluate((url) => open(url, "", "popup"), refused.url), null);
  await app.answer("Escape");
  await app.evaluate((url) => {
    document.body.innerHTML = `<form method=post action="${url}"></form>`;
    document.forms[0].submit();
  }, refused.url);
  await app.evaluate((url) => void open(url, "", "popup"), allowed.url);
  await app.shows(() => self.got, "blocked");
  await app.hasWindows("Main", `${allowed.host} — Allowed`);
  assert.deepEqual([refused.asked, app.desktop.opened()], [[], []]);
});
