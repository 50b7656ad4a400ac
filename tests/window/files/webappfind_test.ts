import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { assertRefused, cli } from "../../support/cli.ts";
import { fixture } from "../../support/files.ts";
import { page, runningApp } from "../../support/real_app.ts";

/** Listens as WebAppFind's guide does. */
const LISTENER = `<script>
  heard = [];
  addEventListener("message", ({ data, origin }) => origin === location.origin && heard.push(data));
  ofType = (type) => heard.filter((data) => data.type === type);
  save = (pathID, content) => postMessage({ webappfind: { type: "save", pathID, content } }, location.origin);
</script>`;
const site = {
  "index.html": page("", LISTENER),
  "frame.html": "<script>onmessage = ({ data }) => top.postMessage(data, '*')</script>",
};

Deno.test("--webappfind text posts opened files, and saves only for the main frame", async (t) => {
  const files = { "a.txt": "Één", "b.txt": new Uint8Array([0xff, 0xfe, 0x42, 0]), "c.txt": "Picked" };
  const flags = ["--webappfind", "text", "--role", "editor", "--files", "txt"];
  await using app = await runningApp(site, flags, { files, args: ["a.txt"] });
  const textOf = (name) => Deno.readTextFileSync(app.folder.at(name));
  const hasSaved = (count) => app.shows(() => ofType("save-end").length, count);

  await t.step("the fields are on data and on data.webappfind", async () => {
    await app.shows(() => ofType("view").map(({ content, webappfind }) => [content, webappfind.content]), [[
      "Één",
      "Één",
    ]]);
    await app.evaluate(() => save(heard[0].pathID, "Twee"));
    await hasSaved(1);
    assert.equal(textOf("a.txt"), "Twee");
    assert(await app.evaluate(() => ofType("save-end")[0].webappfind.pathID === heard[0].webappfind.pathID));
  });

  await t.step("a later file has its own pathID, and keeps its encoding", async () => {
    await app.open("b.txt");
    await app.shows(() => ofType("view").map(({ content }) => content), ["Één", "B"]);
    await app.evaluate(() => postMessage({ ...ofType("view")[1].webappfind, type: "save", content: "C" }, "*"));
    await hasSaved(2);
    assert.deepEqual([...Deno.readFileSync(app.folder.at("b.txt"))], [0xff, 0xfe, 0x43, 0]);
    assert.equal(textOf("a.txt"), "Twee");
  });

  await t.step("a frame cannot save, sandboxed or not", async () => {
    await app.evaluate(async () => {
      for (const isSandboxed of [false, true]) {
        const frame = Object.assign(document.createElement("iframe"), { src: "frame.html" });
        if (isSandboxed) frame.sandbox = "allow-scripts";
        await new Promise((resolve) => document.body.appendChild(frame).onload = resolve);
        frame.contentWindow.postMessage(
          { webappfind: { type: "save", pathID: heard[0].pathID, content: "Frame" } },
          "*",
        );
        await new Promise((resolve) => onmessage = ({ source }) => source === frame.contentWindow && resolve());
      }
      // Saves keep their order, so this one ends after any of theirs.
      save(ofType("view")[1].pathID, "D");
    });
    await hasSaved(3);
    assert.equal(textOf("a.txt"), "Twee");
  });

  await t.step("a path is no pathID, and content must be content", async () => {
    await app.evaluate((path) => save(path, "Lost"), app.folder.at("c.txt"));
    await app.answer("Return");
    await app.evaluate(() => save(heard[0].pathID, undefined));
    await app.answer("Return");
    assert.deepEqual([textOf("a.txt"), textOf("c.txt")], ["Twee", "Picked"]);
    await hasSaved(3);
  });

  await t.step("text that a file's encoding lacks is saved as UTF-8 if the user agrees", async () => {
    Deno.writeFileSync(app.folder.at("old.txt"), Buffer.from("Le café est très chaud, à côté du théâtre.", "latin1"));
    await app.open("old.txt");
    await app.shows(() => ofType("view").length, 3);
    await app.evaluate(() => save(ofType("view")[2].pathID, "日本"));
    await app.answer("Return");
    await hasSaved(4);
    assert.equal(textOf("old.txt"), "日本");
  });

  await t.step("directoryPath is the latest file's folder", async () => {
    await app.evaluate(() => postMessage({ webappfind: { command: "directoryPath" } }, location.origin));
    await app.shows(() => heard.flatMap(({ webappfind }) => webappfind?.directoryPath ?? []), [app.folder.path]);
  });
});

Deno.test("--webappfind binary posts bytes, which only an editor writes back", async () => {
  const files = { "a.bin": new Uint8Array([0, 128, 255]) };
  await using app = await runningApp(site, ["--webappfind", "binary"], { files, args: ["a.bin"] });
  const saved = () => [...Deno.readFileSync(app.folder.at("a.bin"))];
  const contents = () => ofType("view").flatMap(({ content }) => [[...new Uint8Array(content)], [...content.data]]);
  await app.shows(contents, [[0, 128, 255], [0, 128, 255]]);
  await app.evaluate(() => save(heard[0].pathID, [1]));
  await app.dialog("webappfind-viewer");
  await app.answer("Return");
  assert.deepEqual([saved(), await app.evaluate(() => ofType("save-end"))], [[0, 128, 255], []]);
  await app.quit();

  app.rebuild(["--role", "editor"]);
  await app.launch([app.folder.at("a.bin")]);
  await app.shows(() => ofType("view").length, 1);
  const forms = ["[1, 255]", "new Uint8Array([2, 255])", "{ data: [3, 255] }", "new Blob([new Uint8Array([4, 255])])"];
  for (const [index, form] of forms.entries()) {
    await app.evaluate(`() => save(heard[0].pathID, ${form})`);
    await app.shows(() => ofType("save-end").length, index + 1);
    assert.deepEqual(saved(), [index + 1, 255]);
  }
});

Deno.test("--webappfind names its modes", () => {
  assertRefused(cli(["build", fixture("timer"), "--webappfind", "edit"]), /--webappfind.*text.*binary/s);
});
