import assert from "node:assert/strict";
import { tempFolder, writeFiles } from "../support/files.ts";
import { eventually } from "../support/process.ts";
import { startServe } from "../support/serve.ts";
import { press, screenshot, startBrowser, until, untilDrawn, untilEqual } from "./support.ts";

/** Nothing that is drawn may need what this forbids. */
const STRICT = "default-src 'none'; require-trusted-types-for 'script'";
const FILES = {
  "site/index.html":
    `<!doctype html><meta http-equiv="Content-Security-Policy" content="${STRICT}"><title>Notes</title>`,
  "notes/a.md": "a",
  "notes/b.md": "b",
  "notes/photo.png": "",
  "notes/drafts/c.md": "c",
  "notes/way out.md": { link: "../private/secret.md" },
  "todo.md": "todo",
  "private/secret.md": "secret",
};

Deno.test("serve draws dialogs in the page", async (t) => {
  using folder = tempFolder(FILES);
  await using server = await startServe(folder, ["site", "--", "notes", "todo.md"]);
  await using browser = await startBrowser();
  const tab = await browser.open(server.url);
  const rows = (expected) => untilDrawn(tab, "[role=option]", expected);
  const result = (expected) => untilEqual(tab, () => self.result, expected);

  /** Starts a call of the bridge. An item in its result stands there as its path from the test's folder. */
  function begin(group, method, argument) {
    return tab.evaluate(
      (group, method, argument, root) => {
        const plain = (value) => value?.path?.slice(root.length + 1) ?? value;
        self.result = "waiting";
        HTMLtoApp[group][method](argument).then((value) => self.result = value?.map?.(plain) ?? plain(value));
      },
      group,
      method,
      argument,
      folder.path,
    );
  }

  const answers = [[["Enter"], 0], [["Escape"], 1], [["Tab", "Tab", "Space"], 2]];
  for (const [keys, expected] of answers) {
    await t.step(`a message answers ${expected} to ${keys.join(", ")}`, async () => {
      await begin("dialog", "message", { title: "Save?", message: "<b>Sure</b>", buttons: ["Yes", "Cancel", "No"] });
      await untilDrawn(tab, "h1, p, button", ["Save?", "<b>Sure</b>", "No", "Cancel", "Yes"]);
      await press(tab, ...keys);
      await result(expected);
    });
  }
  await t.step("a message that comes up while the user types is answered by none of the keys", async () => {
    await tab.evaluate(() => {
      const field = document.body.appendChild(document.createElement("textarea"));
      field.focus();
      field.oninput = async () => {
        if (field.value === "one") {
          self.result = await HTMLtoApp.dialog.message({ buttons: ["Delete", "Keep", "Cancel"] });
        }
      };
    });
    await tab.keyboard.type("one two three four", { delay: 30 });
    await untilDrawn(tab, "button", ["Cancel", "Keep", "Delete"]);
    await press(tab, "Escape");
    await result(2);
    assert.equal(await tab.$eval("textarea", (field) => field.value), "one two three four");
  });
  await t.step("a panel offers the command line's items, and what fits inside them", async () => {
    await begin("dialog", "open", { extensions: ["md"], multiple: true });
    await rows(["notes", "todo.md"]);
    await press(tab, "ArrowDown", "Enter");
    await rows(["drafts", "a.md", "b.md"]);
    await press(tab, "Backspace");
    await rows(["notes", "todo.md"]);
    await press(tab, "n", "ArrowRight");
    await rows(["drafts", "a.md", "b.md"]);
    await press(tab, "End");
    await tab.keyboard.down("Shift");
    await press(tab, "ArrowUp");
    await tab.keyboard.up("Shift");
    await press(tab, "Enter");
    await result(["notes/a.md", "notes/b.md"]);
  });
  await t.step("a folder is chosen with the pointer", async () => {
    await begin("dialog", "open", { folders: true });
    await rows(["notes"]);
    await tab.click("htmltoapp-overlay >>> [role=option]", { count: 2 });
    await rows(["drafts"]);
    await tab.click("htmltoapp-overlay >>> [role=option]");
    await tab.click("htmltoapp-overlay >>> .default");
    await result(["notes/drafts"]);
  });
  await t.step("a save panel takes a new name in a folder, and asks before it replaces a file", async () => {
    await begin("dialog", "save", { suggestedName: "new", extensions: ["md"] });
    await rows(["notes", "todo.md"]);
    await press(tab, "ArrowDown", "Enter");
    await rows(["drafts", "a.md", "b.md"]);
    await press(tab, "Enter");
    await result("notes/new.md");

    await begin("dialog", "save", {});
    await rows(["notes", "todo.md"]);
    await press(tab, "End", "Enter");
    await untilDrawn(tab, "h1", ["Save", 'Replace "todo.md"?']);
    await press(tab, "Enter");
    await result("todo.md");
  });
  await t.step("a save panel also asks about a file that came after it opened", async () => {
    await begin("dialog", "save", { suggestedName: "late.md" });
    await rows(["notes", "todo.md"]);
    await press(tab, "ArrowDown", "Enter");
    await rows(["drafts", "a.md", "b.md", "photo.png"]);
    writeFiles(folder.path, { "notes/late.md": "theirs" });
    await press(tab, "Enter");
    await untilDrawn(tab, "h1", ["Save", 'Replace "late.md"?']);
    await screenshot(tab, "serve-replace");
    await press(tab, "Escape");
    await untilDrawn(tab, "h1", ["Save"]);
    await press(tab, "Escape");
    await result(null);
  });
  await t.step("a reload cancels a dialog, and the next one shows", async () => {
    await begin("dialog", "open", {});
    await rows(["notes", "todo.md"]);
    await tab.reload();
    await begin("dialog", "message", { title: "Again" });
    await untilDrawn(tab, "h1", ["Again"]);
    await press(tab, "Enter");
    await result(0);
  });
  await t.step("a context menu is walked with the keys", async () => {
    const items = [{ title: "Off", enabled: false }, { title: "Rename" }, {
      title: "Sort",
      submenu: [{ title: "Date" }],
    }];
    await begin("menu", "popup", items);
    await untilDrawn(tab, "button:focus", ["Rename"]);
    await press(tab, "ArrowDown", "ArrowRight", "Enter");
    await result({ title: "Date", checked: false });
  });
  await t.step("a menu item's shortcut works", async () => {
    await tab.evaluate(async () => {
      HTMLtoApp.menu.onItemClick(({ title }) => self.result = title);
      await HTMLtoApp.menu.set([{ title: "File", submenu: [{ title: "Export", accelerator: "CmdOrCtrl+E" }] }]);
    });
    await tab.keyboard.down("Control");
    await press(tab, "e");
    await tab.keyboard.up("Control");
    await result("Export");
  });
  await t.step("a page that answers a panel itself gets nothing beyond the command line", async () => {
    await tab.evaluate(() => {
      const { send } = WebSocket.prototype;
      WebSocket.prototype.send = function (frame) {
        send.call(this, frame.replace('"answer":null', `"answer":${JSON.stringify([self.forged])}`));
      };
    });
    const cases = [
      ["open", "todo.md", ["todo.md"]],
      ["open", "private/secret.md", []],
      ["open", "notes/../private/secret.md", []],
      ["open", "notes/way out.md", []],
      ["save", "notes/way out.md", null],
      ["save", "new.md", null],
    ];
    for (const [method, path, expected] of cases) {
      await tab.evaluate((path) => self.forged = path, `${folder.path}/${path}`);
      await begin("dialog", method, {});
      await rows(["notes", "todo.md"]);
      await press(tab, "Escape");
      await result(expected);
    }
  });
  assert.deepEqual(browser.errors, []);
});

Deno.test("where the browser blocks a new tab, the user is asked for the click that it needs", async () => {
  using folder = tempFolder({
    "site/index.html": "<script>HTMLtoApp.windows.open('/tools.html')</script>",
    "site/tools.html": "<title>Tools</title>",
  });
  await using server = await startServe(folder, ["site"]);
  await using browser = await startBrowser({ ignoreDefaultArgs: ["--disable-popup-blocking"] });
  const tab = await browser.puppeteer.newPage();
  const session = await tab.createCDPSession();
  await tab.goto(server.url);
  // Puppeteer's own evaluation counts as a click.
  const expression = 'document.querySelector("htmltoapp-overlay")?.shadowRoot.querySelector("h1").textContent';
  await eventually(async () => {
    assert.equal((await session.send("Runtime.evaluate", { expression })).result.value, "Open a new tab?");
  });
  await press(tab, "Enter");
  await until(await browser.tabAt("/tools.html"), () => HTMLtoApp.window.id === 2);
});
