import assert from "node:assert/strict";
import { join } from "node:path";
import puppeteer from "puppeteer-core";
import { statOrNothing } from "../../common/system/file_io.ts";
import { tempFolder } from "../support/files.ts";
import { eventually } from "../support/process.ts";

/** For a first start of the browser on a slow machine. */
const START_MS = 180_000;
const QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run"];

function findChromium() {
  const found = Deno.env.get("PATH").split(":").map((folder) => join(folder, "chromium")).find(statOrNothing);
  return found ?? assert.fail('There is no chromium on PATH. Run "deno task setup".');
}

/** A browser with a profile and a home of its own. */
export async function startBrowser({ args = [], ...options } = {}) {
  const home = tempFolder();
  const browser = await puppeteer.launch({
    executablePath: findChromium(),
    args: [...QUIET, ...Deno.uid() === 0 ? ["--no-sandbox"] : [], ...args],
    env: { HOME: home.path, PATH: Deno.env.get("PATH") },
    pipe: true,
    timeout: START_MS,
    protocolTimeout: Number(Deno.env.get("WAIT_MS") ?? START_MS),
    handleSIGINT: false,
    handleSIGTERM: false,
    handleSIGHUP: false,
    ...options,
  });
  const errors = [];
  return {
    puppeteer: browser,
    /** What no script has caught, in the tabs from `open`. */
    errors,
    /** A new tab, once its page has loaded. */
    async open(url) {
      const tab = await browser.newPage();
      tab.on("pageerror", (error) => errors.push(error.message));
      await tab.goto(url);
      return tab;
    },
    /** The tab that the app has opened at this path, once it has the bridge. */
    async tabAt(path) {
      const target = await browser.waitForTarget((each) => URL.parse(each.url())?.pathname === path);
      const tab = await target.page();
      await until(tab, () => Boolean(self.HTMLtoApp) && document.readyState === "complete");
      return tab;
    },
    async [Symbol.asyncDispose]() {
      await browser.close();
      // Its crash reporter may still be writing.
      await eventually(home[Symbol.dispose]);
    },
  };
}

/** Waits until `condition` holds in the page. */
export function until(tab, condition, ...args) {
  return eventually(async () => assert(await tab.evaluate(condition, ...args), `Still false: ${condition}`));
}

/** Waits until `read`, in the page, gives `expected`. */
export function untilEqual(tab, read, expected) {
  return eventually(async () => assert.deepEqual(await tab.evaluate(read), expected));
}

/** The texts of what matches `selector` among the things drawn over the page. */
export function drawn(tab, selector) {
  return tab.evaluate(
    (selector) =>
      [...document.querySelectorAll("htmltoapp-overlay")]
        .flatMap(({ shadowRoot }) => [...shadowRoot.querySelectorAll(selector)])
        .map(({ textContent }) => textContent),
    selector,
  );
}

export function untilDrawn(tab, selector, expected) {
  return eventually(async () => assert.deepEqual(await drawn(tab, selector), expected));
}

/** Saves a picture of the tab if `SCREENSHOTS` names a folder. */
export async function screenshot(tab, name) {
  const folder = Deno.env.get("SCREENSHOTS");
  if (folder) await tab.screenshot({ path: join(folder, `${name}.png`) });
}

export async function press(tab, ...keys) {
  for (const key of keys) await tab.keyboard.press(key);
}

/** A port that leads to another, as a container's does, and whose connections a test can cut. */
export function startForwarder() {
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const open = new Set();
  const forwarder = {
    port: listener.addr.port,
    target: undefined,
    /** What is sent this way is lost: "toServer" or "toBrowser". */
    loses: undefined,
    lostBytes: 0,
    isDown: false,
    cut() {
      for (const connection of open) close(connection);
    },
    [Symbol.dispose]() {
      listener.close();
      forwarder.cut();
    },
  };

  function close(connection) {
    if (open.delete(connection)) connection.close();
  }

  async function copy(from, to, direction) {
    const buffer = new Uint8Array(1 << 16);
    for (let count; (count = await from.read(buffer)) !== null;) {
      if (forwarder.loses === direction) forwarder.lostBytes += count;
      else for (let at = 0; at < count;) at += await to.write(buffer.subarray(at, count));
    }
  }

  async function forward(browser) {
    open.add(browser);
    let server;
    try {
      if (forwarder.isDown) return;
      server = await Deno.connect({ hostname: "127.0.0.1", port: forwarder.target });
      open.add(server);
      await Promise.race([copy(browser, server, "toServer"), copy(server, browser, "toBrowser")]);
    } catch {
      // One end has been cut.
    } finally {
      close(browser);
      close(server);
    }
  }

  (async () => {
    for await (const connection of listener) forward(connection);
  })();
  return forwarder;
}
