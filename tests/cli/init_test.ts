import assert from "node:assert/strict";
import { fingerprint } from "../support/bundles.ts";
import { assertRefused, build, cli, siteNames } from "../support/cli.ts";
import { namesIn, tempFolder, writeFiles } from "../support/files.ts";
import { DRIVER_TAG } from "../support/page_driver.ts";
import { eventually, output } from "../support/process.ts";
import { realApp } from "../support/real_app.ts";
import { dragFiles } from "../support/services.ts";

Deno.test("init writes a document app that builds without a warning, and whose script fits its types", () => {
  using folder = tempFolder({ 'My "Notes"/README.md': "mine" });
  const site = folder.at('My "Notes"');
  assert.equal(cli(["init"], { cwd: site }).code, 0);
  const built = build(site, folder.at("out"));
  assert.deepEqual([built.name, built.role, built.files, built.warnings], ['My "Notes"', "editor", ["txt", "md"], ""]);
  assert.deepEqual(siteNames(built), ["README.md", "app.js", "index.html", "style.css"]);
  assert(namesIn(site).includes("htmltoapp.schema.json"));
  writeFiles(folder.path, { "deno.json": { compilerOptions: { lib: ["dom", "esnext"] } } });
  output(Deno.execPath(), ["check", "app.js"], { cwd: site });
});

Deno.test("the app opens, edits and saves documents in a real window", async () => {
  using folder = tempFolder({ "a.txt": "\uFEFFone\r\ntwo", "b.md": "other" });
  assert.equal(cli(["init", folder.at("Notes")]).code, 0);
  const read = (name) => Deno.readTextFileSync(folder.at(name));
  const site = Object.fromEntries(namesIn(folder.at("Notes")).map((name) => [name, read(`Notes/${name}`)]));
  await using app = await realApp({ ...site, "index.html": site["index.html"] + DRIVER_TAG });
  const text = () => document.querySelector("textarea").value;

  await app.launch([folder.at("a.txt")]);
  await app.shows(text, "one\ntwo");
  await app.click("textarea");
  app.key("ctrl+End");
  app.type("!");
  await app.shows(text, "one\ntwo!");
  app.key("ctrl+s");
  await eventually(() => assert.equal(read("a.txt"), "\uFEFFone\r\ntwo!"));

  writeFiles(folder.path, { "a.txt": "theirs" });
  app.key("ctrl+s");
  await app.dialog("starter-changed");
  await app.answer("Escape");
  // This second question shows that the first save is over.
  app.key("ctrl+s");
  await app.dialog();
  assert.equal(read("a.txt"), "theirs");
  await app.answer("Left", "Return");
  await eventually(() => assert.equal(read("a.txt"), "\uFEFFone\r\ntwo!"));

  app.key("ctrl+o");
  await app.loads(() => app.choose(folder.at("b.md")));
  await app.hasWindows("a.txt - Notes", "b.md - Notes");
  await app.isInFront("b.md - Notes");
  app.key("ctrl+shift+s");
  await app.choose(folder.at("c.txt"));
  await eventually(() => assert.equal(read("c.txt"), "other"));
  await app.hasWindows("a.txt - Notes", "c.txt - Notes");
  app.desktop.screenshot("starter");
  await app.reload();
  await app.hasWindows("a.txt - Notes", "c.txt - Notes");

  const second = app.inWindow(2);
  await second.evaluate(() => addEventListener("drop", (event) => self.keptFromEditor = event.defaultPrevented));
  await dragFiles(app.desktop, [folder.at("b.md")], await app.centreOf("textarea"));
  await app.hasWindows("a.txt - Notes", "b.md - Notes", "c.txt - Notes");
  await second.shows(() => [self.keptFromEditor, document.querySelector("textarea").value], [true, "other"]);

  await app.clickIn("b.md - Notes");
  app.type("!");
  await app.desktop.window("*b.md - Notes");
  app.key("ctrl+q");
  await app.dialog("starter-save");
  await app.answer("Return");
  assert.equal((await app.process.exited()).code, 0);
  assert.equal(read("b.md"), "other!");
  assert.equal(app.log(), "");
});

Deno.test("init overwrites nothing, and then writes nothing", async (t) => {
  const cases = [
    ["a file of its own name", { "site/style.css": "mine" }, ["site"], /already has style\.css/],
    ["a link", { other: "mine", "site/app.js": { link: "../other" } }, ["site"], /already has app\.js/],
    ["a file as the folder", { site: "mine" }, ["site/new"], /is not a folder/],
    ["a project's config", { "index.html": "x", "htmltoapp.json": {} }, [], /already has ".*htmltoapp\.json"/],
    ["a config among its assets", { "vite.config.js": "", "public/htmltoapp.json": {} }, [], /already has ".*public/],
    ["a bad name", {}, ["site", "--name", " "], /for --name/],
  ];
  for (const [name, files, args, message] of cases) {
    await t.step(name, () => {
      using folder = tempFolder(files);
      const before = fingerprint(folder.path);
      assertRefused(cli(["init", ...args], { cwd: folder.path }), message);
      assert.deepEqual(fingerprint(folder.path), before);
    });
  }
});

Deno.test("in an existing project, init adds only the config and the types", async (t) => {
  const vite = { "package.json": { devDependencies: { vite: "*" } }, "index.html": "<title>Source</title>" };
  const cases = [
    ["a plain site", { "index.html": "<title>Mine</title>", "htmltoapp.d.ts": "mine" }, ".", "Mine"],
    ["a built project", { ...vite, "dist/index.html": "<title>Built</title>" }, "dist", "Built"],
    ["a project that is not built yet", vite, "dist", "project"],
  ];
  for (const [title, files, source, name] of cases) {
    await t.step(title, () => {
      using folder = tempFolder();
      const root = folder.at("project");
      writeFiles(root, files);
      const names = new Set([...namesIn(root), "htmltoapp.d.ts", "htmltoapp.json", "htmltoapp.schema.json"]);
      assert.equal(cli(["init", root]).code, 0);
      assert.deepEqual(namesIn(root), [...names].sort());
      for (const [file, content] of Object.entries(files)) {
        assert.equal(
          Deno.readTextFileSync(`${root}/${file}`),
          typeof content === "string" ? content : JSON.stringify(content),
        );
      }
      writeFiles(root, { [`${source}/index.html`]: "<title>Later</title>" });
      const built = build(root, folder.at("out"));
      assert.deepEqual([built.name, built.warnings, siteNames(built)], [name, "", ["index.html"]]);
    });
  }
});
