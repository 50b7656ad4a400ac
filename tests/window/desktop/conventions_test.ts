import assert from "node:assert/strict";
import { eventually } from "../../support/process.ts";
import { page, runningApp } from "../../support/real_app.ts";
import { inPopup } from "../../support/services.ts";

const TEXT =
  `<p id=first>An apricot<p id=second>An Apple<p id=third>Apple pie<p><a id=link href="/other.html">A link</a>
<p><textarea id=editor></textarea><div id=empty style="height: 100px"></div>`;

Deno.test("what a user expects of any app", async (t) => {
  await using app = await runningApp({ "index.html": page(TEXT), "other.html": page() }, [
    "--width",
    "700",
    "--height",
    "450",
  ]);
  const { desktop } = app;
  const selects = (id, text) =>
    app.shows(() => [getSelection().anchorNode?.parentNode.id, String(getSelection())], [id, text]);

  await t.step("Find selects as the user types, and steps both ways", async () => {
    await app.click("#empty");
    app.key("ctrl+f");
    await app.shows(() => innerHeight < 450, true);
    app.type("ap");
    await selects("first", "ap");
    app.type("ple");
    await selects("second", "Apple");
    desktop.screenshot("find");
    app.key("Return");
    await selects("third", "Apple");
    app.key("ctrl+g");
    await selects("second", "Apple");
    app.key("Escape");
    await app.shows(() => innerHeight, 450);
    app.key("ctrl+shift+g");
    await selects("third", "Apple");
    app.key("ctrl+f");
    await app.shows(() => innerHeight < 450, true);
    app.type("pear");
    await app.shows(() => String(getSelection()), "");
    desktop.screenshot("find-nothing");
    app.key("Escape");
    await app.shows(() => innerHeight, 450);
  });

  await t.step("a page that handles the key, or has it in its menu, keeps it", async () => {
    await app.evaluate(() =>
      void (onkeydown = (event) => event.key === "f" && (self.mine = "key", event.preventDefault()))
    );
    app.key("ctrl+f");
    await app.shows(() => self.mine, "key");
    await app.evaluate(() => {
      onkeydown = null;
      HTMLtoApp.menu.onItemClick(({ id }) => self.mine = id);
      const search = { id: "menu", title: "Search", accelerator: "CmdOrCtrl+F" };
      return HTMLtoApp.menu.set([{ role: "editMenu" }, { title: "Go", submenu: [search] }]);
    });
    app.key("ctrl+f");
    await app.shows(() => [self.mine, innerHeight], ["menu", 450]);
    await app.evaluate(() => HTMLtoApp.menu.set(null));
  });

  await t.step("Back and Forward are dimmed where they lead nowhere", async () => {
    // The first item of View that can be chosen: Reload, then Back, then Forward.
    const chooseFirst = () => app.loads(() => app.chooseMenu(2, 0));
    const where = () => app.evaluate(() => [location.pathname, performance.getEntriesByType("navigation")[0].type]);
    await chooseFirst();
    assert.deepEqual(await where(), ["/", "reload"]);
    await app.goTo("/other.html");
    await chooseFirst();
    assert.equal((await where())[0], "/");
    await chooseFirst();
    assert.equal((await where())[0], "/other.html");
    await chooseFirst();
  });

  await t.step("the context menu has nothing of a browser's", async () => {
    await app.click("#empty", 3);
    await desktop.idle({ withPages: true });
    await app.evaluate(() => void (onkeydown = ({ key }) => self.reached = key));
    app.key("x");
    await app.shows(() => self.reached, "x");

    await app.click("#link", 3);
    await inPopup(desktop, ["Down", "Down", "Return"], "context-menu");
    const copied = () => desktop.tool("xclip", "-o", "-selection", "clipboard");
    await eventually(() => assert.equal(copied(), `${app.built.origin}/other.html`));
  });

  await t.step("spell checking can be turned off, which is remembered", async () => {
    const stored = () =>
      JSON.parse(Deno.readTextFileSync(desktop.home.at(".local/share", app.built.id, "spelling.json"))).data;
    await app.click("#editor");
    app.type("speling ");
    await app.openMenu(1);
    desktop.screenshot("edit-menu-whole");
    app.key("Up", "Return");
    await desktop.idle();
    await app.quit();
    assert.deepEqual(stored(), { isOn: false });
    assert.equal(app.log(), "");
  });
});
