import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { writeFiles } from "../../support/files.ts";
import { eventually } from "../../support/process.ts";
import { page, realApp, recorder, runningApp } from "../../support/real_app.ts";
import { dragFiles, startServer } from "../../support/services.ts";

const files = { "ação #1%20.md": "first", "Folder/b.md": "second", "Folder/Deep/c.md": "third", "-dash.md": "" };
const FLAGS = ["--files", "md", "--folders", "--url-scheme", "my-notes"];
const FIRST_SCRIPT = "<script>atStart = HTMLtoApp.launchItems.map((item) => item.name)</script>";
const site = { "index.html": page("", recorder("open", "runtime", "url", "drop") + FIRST_SCRIPT) };
const openedNames = () => heard.open.map(({ items }) => items.map(({ name }) => name));

Deno.test("files, folders and links arrive at launch and while running", async (t) => {
  await using app = await runningApp(site, FLAGS, {
    files,
    args: ["ação #1%20.md", "./Folder/", "my-notes://first?a=b", "--ignored"],
  });
  const at = app.folder.at;

  await t.step("those of the launch are there before the first script, and no event repeats them", async () => {
    await app.shows(() => [atStart, heard.runtime.length, heard.url], [["ação #1%20.md", "Folder"], 1, [{
      url: "my-notes://first?a=b",
    }]]);
    const { items: [file, folder], runtime, opens, isAlias } = await app.evaluate(() => (
      {
        items: HTMLtoApp.launchItems,
        runtime: [HTMLtoApp.runtime, heard.runtime[0]],
        opens: heard.open,
        isAlias: HTMLToApp === HTMLtoApp,
      }
    ));
    const common = ({ id }, name) => ({ id, itemId: id, name, path: at(name), relativePath: "" });
    assert.deepEqual(file, { ...common(file, "ação #1%20.md"), isDirectory: false, kind: "file", url: file.url });
    assert.deepEqual(folder, {
      ...common(folder, "Folder"),
      isDirectory: true,
      kind: "directory",
      baseURL: folder.baseURL,
      listingURL: folder.listingURL,
    });
    assert.deepEqual(
      runtime,
      Array(2).fill({ enabled: true, role: "viewer", allowFiles: true, allowFolders: true, canWriteBack: false }),
    );
    assert.deepEqual([opens, isAlias], [[], true]);
  });

  await t.step("they survive a reload, and the link is not repeated", async () => {
    await app.reload();
    await app.shows(() => [atStart, heard.runtime.length, heard.open, heard.url], [
      ["ação #1%20.md", "Folder"],
      1,
      [],
      [],
    ]);
  });

  await t.step("a second launch hands its items over, and earlier ids stay valid", async () => {
    await app.evaluate(() => {
      self.first = HTMLtoApp.launchItems[0];
      addEventListener("htmltoapp-open", () => self.during = HTMLtoApp.launchItems.map(({ name }) => name));
    });
    await app.open(pathToFileURL(at("Folder/b.md")).href, "-dash.md", "my-notes:second");
    await app.shows(() => [self.during, heard.open[0]?.replaceExisting, heard.url], [["b.md", "-dash.md"], true, [{
      url: "my-notes:second",
    }]]);
    assert.equal(await app.evaluate(async () => (await HTMLtoApp.fs.readText(first)).text), "first");
  });

  await t.step("File > Open takes files and folders, and Open Recent has them", async () => {
    app.key("ctrl+o");
    await app.dialog("open-panel");
    await app.choose(at("Folder/Deep/c.md"));
    app.key("ctrl+shift+o");
    await app.choose(at("Folder/Deep"));
    await app.shows(openedNames, [["b.md", "-dash.md"], ["c.md"], ["Deep"]]);
    await app.chooseMenu(0, 2, 1);
    await app.shows(() => heard.open[3]?.items[0].name, "c.md");
  });

  await t.step("a missing file is reported, and the rest opens", async () => {
    await app.open("gone.md", "Folder");
    await app.dialog("missing-file");
    await app.answer("Return");
    await app.shows(() => heard.open[4]?.items.map(({ name }) => name), ["Folder"]);
    assert.match(app.log(), /gone\.md" does not exist/);
  });

  await t.step("recent items outlive a quit; one that has gone, or leads elsewhere now, is dropped", async () => {
    await app.quit();
    Deno.removeSync(at("-dash.md"));
    Deno.renameSync(at("Folder/Deep"), at("Moved"));
    Deno.symlinkSync(app.folder.path, at("Folder/Deep"));
    await app.launch();
    const results = await app.evaluate(async () => {
      const { recent } = HTMLtoApp;
      const list = await recent.list();
      const open = (name) => recent.open(list.find((each) => each.name === name).id);
      const results = [
        list.map(({ name }) => name),
        (await open("b.md")).name,
        await codeOf(open("-dash.md")),
        await codeOf(open("Deep")),
      ];
      results.push((await recent.list()).length, await codeOf(recent.open("/etc")));
      await recent.clear();
      return [...results, await recent.list()];
    });
    assert.deepEqual(results, [
      ["Folder", "c.md", "Deep", "b.md", "-dash.md", "ação #1%20.md"],
      "b.md",
      "not-found",
      "not-found",
      4,
      "not-found",
      [],
    ]);
  });
});

Deno.test("what is opened while a page loads arrives once it has loaded", async () => {
  const gate = Promise.withResolvers();
  await using server = startServer(() => gate.promise.then(() => new Response("")));
  await using app = await realApp({
    "index.html": page("", `<script src="${server.url}/slow.js"></script>${recorder("open", "url")}${FIRST_SCRIPT}`),
  }, FLAGS);
  writeFiles(app.folder.path, files);
  const launching = app.launch([app.folder.at("Folder")]);
  await eventually(() => assert.equal(server.asked.length, 1));
  await app.open("Folder/b.md");
  await app.open("-dash.md", "my-notes:early");
  gate.resolve();
  await launching;
  await app.shows(openedNames, [["b.md"], ["-dash.md"]]);
  await app.shows(() => [atStart, heard.url], [["Folder"], [{ url: "my-notes:early" }]]);
});

Deno.test("dropped files and folders reach the page's own handler, and arrive as items", async () => {
  const body = `<div id=zone style="height: 90vh" ondragover="event.preventDefault()"></div>`;
  await using app = await runningApp({ "index.html": page(body, recorder("drop")) }, [], { files });
  await app.evaluate(() => {
    const read = async (entry) =>
      entry.isFile
        ? [entry.fullPath, await (await new Promise((resolve) => entry.file(resolve))).text()]
        : (await Promise.all((await new Promise((resolve) => entry.createReader().readEntries(resolve))).map(read)))
          .flat();
    zone.ondragenter = (event) => void (self.types = [...event.dataTransfer.types]);
    zone.ondrop = async (event) => {
      event.preventDefault();
      const { files, items } = event.dataTransfer;
      const entries = [...items].filter(({ kind }) => kind === "file").map((item) => item.webkitGetAsEntry());
      self.dropped = [
        [...files].map(({ name }) => name),
        await files[0].text(),
        (await Promise.all(entries.map(read))).flat(),
      ];
    };
  });
  await dragFiles(
    app.desktop,
    [app.folder.at("ação #1%20.md"), app.folder.at("Folder/Deep")],
    await app.centreOf("#zone"),
  );
  await app.shows(() => heard.drop.map(({ items }) => items.map(({ name, kind }) => `${kind} ${name}`)), [[
    "file ação #1%20.md",
    "directory Deep",
  ]]);
  assert.equal(
    await app.evaluate(async () => (await HTMLtoApp.fs.readText(heard.drop[0].items[1], "c.md")).text),
    "third",
  );
  await app.shows(() => [self.types?.includes("Files"), self.dropped], [true, [["ação #1%20.md", "Deep"], "first", [
    "/ação #1%20.md",
    "first",
    "/Deep/c.md",
    "third",
  ]]]);
});
