import assert from "node:assert/strict";
import { page, runningApp } from "../../support/real_app.ts";

const BUTTON = { left: 1, back: 8, forward: 9 };
const RECORD =
  `<script>clicks = []; onmousedown = onmouseup = ({ type, button }) => void clicks.push(type + button)</script>`;

Deno.test("the mouse's side buttons and Alt with an arrow go through the history", async (t) => {
  await using app = await runningApp({ "index.html": page("<p id=text>Text</p><input id=field>", RECORD) });
  const isAt = (hash) => app.shows(() => location.hash, hash);
  for (const hash of ["#1", "#2", "#3"]) {
    await app.evaluate((hash) => void (location.hash = hash), hash);
    await app.click("#text");
    await app.shows(() => clicks, ["mousedown0", "mouseup0"]);
    await app.evaluate(() => void (clicks = []));
  }

  await t.step("a button goes one step for each press, and the page sees no click", async () => {
    await app.click("#text", BUTTON.back);
    await isAt("#2");
    await app.click("#text", BUTTON.forward);
    await isAt("#3");
    await app.click("#text", BUTTON.forward);
    app.desktop.xdotool("click", "--repeat", 2, "--delay", 200, BUTTON.back);
    await isAt("#1");
    await app.click("#text", BUTTON.left);
    await app.shows(() => [clicks, location.hash], [["mousedown0", "mouseup0"], "#1"]);
  });

  await t.step("so do the keys, in a field and on a page that scrolls sideways too", async () => {
    app.key("alt+Right");
    await isAt("#2");
    await app.evaluate(() => void (document.body.style.width = "5000px", scrollTo(100, 0)));
    app.key("alt+Right");
    await isAt("#3");
    await app.evaluate(() => field.focus());
    app.key("alt+Left");
    await isAt("#2");
  });

  await t.step("a page that handles the key keeps it", async () => {
    await app.evaluate(() => void (onkeydown = (event) => event.key !== "ArrowLeft"));
    app.key("alt+Left", "alt+Right");
    await isAt("#3");
  });

  await t.step("so does an item of the page's menu", async () => {
    await app.evaluate(async () => {
      HTMLtoApp.menu.onItemClick(({ id }) => self.chosen = id);
      const item = { id: "outdent", title: "Outdent", accelerator: "Alt+Left" };
      await HTMLtoApp.menu.set([{ title: "Text", submenu: [item] }, { role: "viewMenu" }]);
      onkeydown = null;
    });
    app.key("alt+Left");
    await app.shows(() => [self.chosen, location.hash], ["outdent", "#3"]);
    assert.equal(app.log(), "");
  });
});
