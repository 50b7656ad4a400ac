import assert from "node:assert/strict";
import { join } from "node:path";
import { CLI_ENV } from "../../support/cli.ts";
import { PROJECT } from "../../support/files.ts";
import { eventually } from "../../support/process.ts";
import { page, runningApp } from "../../support/real_app.ts";

const RECORD = `<script>
  onpaste = (event) => {
    const { types, files, items } = event.clipboardData;
    top.pasted = {
      isTrusted: event.isTrusted,
      types: [...types],
      files: [...files].map(({ name, type, size }) => ({ name, type, size })),
      kinds: [...items].map(({ kind }) => kind),
    };
    top.image = [...items].at(-1)?.getAsFile();
    top.markup = event.clipboardData.getData("text/html");
    if (top.handlesPaste) event.preventDefault();
  };
</script>`;
const BODY = `<textarea id=plain></textarea><div id=rich contenteditable style="height: 80px"></div>
  <button id=copy>Copy</button><iframe id=frame src=frame.html></iframe>`;

Deno.test("a pasted image is a file of the paste event", async (t) => {
  await using app = await runningApp({ "index.html": page(BODY, RECORD), "frame.html": RECORD });
  const { desktop } = app;

  async function clipboardOffers(type) {
    await eventually(() =>
      assert(desktop.tool("xclip", "-o", "-selection", "clipboard", "-t", "TARGETS").includes(type))
    );
  }

  async function copy(type, path) {
    desktop.start("xclip", ["-quiet", "-selection", "clipboard", "-t", type, path]);
    await clipboardOffers(type);
  }

  /** Gives what the page should record. */
  async function copyImage(format) {
    const name = `image.${format}`;
    const type = `image/${format}`;
    desktop.tool("convert", "-size", "30x20", "xc:", "+noise", "Random", app.folder.at(name));
    await copy(type, app.folder.at(name));
    const { size } = Deno.statSync(app.folder.at(name));
    return { isTrusted: true, types: ["Files"], files: [{ name, type, size }], kinds: ["file"] };
  }

  async function pasteInto(selector) {
    await app.evaluate(() => void (self.pasted = null));
    await app.click(selector);
    // WebKit queues clicks apart from keys, so on a busy machine the key would overtake the click.
    await app.shows((selector) => document.activeElement.matches(selector), true, selector);
    app.key("ctrl+v");
  }

  await t.step("in a field and in a frame, whole and of its own type", async () => {
    for (const [format, selector] of [["jpeg", "#frame"], ["png", "#plain"]]) {
      const expected = await copyImage(format);
      await pasteInto(selector);
      await app.shows(() => pasted, expected);
      assert.equal(await app.evaluate(async () => (await createImageBitmap(image)).width), 30);
    }
  });

  await t.step("a screenshot of several megabytes", async () => {
    const path = app.folder.at("screenshot.png");
    desktop.tool("convert", "-size", "1600x1000", "xc:", "+noise", "Random", path);
    // xclip cuts short what is larger than a megabyte.
    const program = join(PROJECT, "tests/support/programs/copy_image.ts");
    desktop.start(Deno.execPath(), ["run", "-A", "--config", join(PROJECT, "deno.json"), program, path], {
      env: CLI_ENV,
    });
    await clipboardOffers("image/bmp");
    await pasteInto("#plain");
    await app.shows(() => pasted?.files.map(({ name, size }) => [name, size > 4e6]), [["image.png", true]]);
    assert.equal(await app.evaluate(async () => (await createImageBitmap(image)).width), 1600);
  });

  await t.step("an editable element takes the image, unless the page has handled it", async () => {
    const expected = await copyImage("gif");
    await app.evaluate(() => void (self.handlesPaste = true));
    await pasteInto("#rich");
    await app.shows(() => [pasted, rich.children.length], [expected, 0]);
    await app.evaluate(() => void (self.handlesPaste = false));
    await copyImage("png");
    await pasteInto("#rich");
    await app.shows(() => [pasted?.files.length, rich.querySelectorAll("img").length], [1, 1]);
  });

  await t.step("the middle button and a script's own event do not get it", async () => {
    await app.evaluate(() => void (self.pasted = null));
    await app.click("#plain", 2);
    await app.shows(() => pasted?.files, []);
    await app.evaluate(() => dispatchEvent(new ClipboardEvent("paste", { clipboardData: new DataTransfer() })));
    await app.shows(() => [pasted.isTrusted, pasted.files], [false, []]);
  });

  await t.step("one that the page has copied comes back with its markup", async () => {
    await app.evaluate(() => {
      const item = { "image/png": rich.querySelector("img").src, "text/html": "data:text/html,<b>Caption</b>" };
      for (const [type, url] of Object.entries(item)) item[type] = fetch(url).then((response) => response.blob());
      copy.onclick = async () => {
        await navigator.clipboard.write([new ClipboardItem(item)]);
        self.hasCopied = true;
      };
    });
    await app.click("#copy");
    await app.shows(() => self.hasCopied, true);
    await pasteInto("#plain");
    await app.shows(() => [pasted?.types, pasted?.kinds, markup.includes("Caption")], [
      ["text/html", "Files"],
      ["string", "file"],
      true,
    ]);
  });

  await t.step("markup without an image is pasted as it is", async () => {
    Deno.writeTextFileSync(app.folder.at("markup"), "<i>Slanted</i>");
    await copy("text/html", app.folder.at("markup"));
    await eventually(() =>
      assert.match(desktop.tool("xclip", "-o", "-selection", "clipboard", "-t", "text/html"), /Slanted/)
    );
    await pasteInto("#rich");
    await app.shows(() => [pasted?.types, pasted?.files, rich.textContent], [["text/html"], [], "Slanted"]);
    assert(!app.hasDialog());
    assert.equal(app.log(), "");
  });
});
