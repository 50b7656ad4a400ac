import assert from "node:assert/strict";
import { readPackageFile } from "../../../compiler/embedded/project_files.ts";
import { namesIn, textOrNothing } from "../../support/files.ts";
import { page, runningApp } from "../../support/real_app.ts";

const files = { "Docs/a.txt": "first", "Docs/Sub/b.md": "second" };

Deno.test("browser-fs-access takes its modern path, and saves back to the file that was opened", async () => {
  await using app = await runningApp({ "library.js": readPackageFile("browser-fs-access") }, [], { files });
  await app.begin(async () => {
    const { supported, fileOpen, fileSave, directoryOpen } = await import("/library.js");
    const file = await fileOpen({ extensions: [".txt"], mimeTypes: ["text/plain"] });
    await fileSave(new Blob([`${await file.text()}, edited`]), { fileName: file.name }, file.handle, true);
    const copy = await fileSave(new Blob(["copy"], { type: "text/plain" }), {
      fileName: "Copy.txt",
      extensions: [".txt"],
    });
    const tree = await directoryOpen({ recursive: true });
    return [supported, copy.name, tree.map(({ webkitRelativePath }) => webkitRelativePath)];
  });
  await app.choose(app.folder.at("Docs/a.txt"));
  await app.dialog("may-write");
  await app.answer("Return");
  await app.choose(`${app.folder.at("Docs")}/`);
  await app.choose(app.folder.at("Docs"));
  assert.deepEqual(await app.outcome(), [true, "Copy.txt", ["Docs/Sub/b.md", "Docs/a.txt", "Docs/Copy.txt"]]);
  assert.deepEqual(["a.txt", "Copy.txt"].map((name) => textOrNothing(app.folder.at("Docs", name))), [
    "first, edited",
    "copy",
  ]);
});

Deno.test("handles follow the standard", async (t) => {
  const head =
    `<link rel=manifest href=app.webmanifest><script>launches = []; launchQueue.setConsumer(({ files }) => launches.push(files))</script>`;
  const site = {
    "index.html": page("", head),
    "app.webmanifest": { file_handlers: [{ action: "/", accept: { "text/markdown": [".md", ".MDX"] } }] },
  };
  await using app = await runningApp(site, [], { files, args: ["Docs"] });
  const { at } = app.folder;

  await t.step("file_handlers become document types, and launchQueue gets what is opened", async () => {
    assert.deepEqual(app.built.files, ["md", "mdx"]);
    await app.open("Docs/Sub/b.md");
    await app.shows(
      () =>
        launches.flat().map((
          handle,
        ) => [handle.kind, handle.name, handle instanceof FileSystemHandle, handle instanceof FileSystemFileHandle]),
      [["directory", "Docs", true, false], ["file", "b.md", true, true]],
    );
  });

  await t.step("a viewer's first write asks the user, and a refusal stands", async () => {
    await app.begin(async () => {
      const [[folder], [file]] = launches;
      const state = (handle) => handle.queryPermission({ mode: "readwrite" });
      return [
        await state(file),
        await codeOf(file.createWritable()),
        await codeOf(file.createWritable()),
        await state(file),
        await folder.requestPermission({ mode: "readwrite" }),
      ];
    });
    await app.answer("Escape");
    await app.answer("Return");
    assert.deepEqual(await app.outcome(), ["prompt", "NotAllowedError", "NotAllowedError", "denied", "granted"]);
  });

  await t.step("a stream changes its file only when it is closed", async () => {
    const texts = await app.evaluate(async () => {
      const handle = await launches[0][0].getFileHandle("a.txt");
      const read = async () => await (await handle.getFile()).text();
      const aborted = await handle.createWritable();
      const stream = await handle.createWritable({ keepExistingData: true });
      await aborted.write("lost");
      await aborted.abort();
      stream.truncate(3);
      stream.seek(4);
      stream.write(new Blob(["é"]));
      await stream.write({ type: "write", position: 0, data: Uint8Array.of(70) });
      const before = await read();
      await stream.close();
      const after = await read();
      await new Blob(["piped"]).stream().pipeTo(await handle.createWritable());
      return [
        before,
        after,
        await read(),
        await codeOf(stream.write("late")),
        await codeOf((await handle.createWritable()).write({ type: "seek" })),
      ];
    });
    assert.deepEqual(texts, ["first", "Fir\0é", "piped", "TypeError", "SyntaxError"]);
  });

  await t.step("folders, and the names of errors", async () => {
    const results = await app.evaluate(async () => {
      const [[folder], [opened]] = launches;
      const made = await folder.getDirectoryHandle("New", { create: true });
      const file = await made.getFileHandle("c.txt", { create: true });
      const names = [];
      for await (const [name, { kind }] of folder) names.push(`${kind} ${name}`);
      const errors = await Promise.all([
        folder.getFileHandle("none"),
        folder.getFileHandle("New"),
        folder.getDirectoryHandle("a.txt", { create: true }),
        folder.getFileHandle("../a"),
        folder.getDirectoryHandle(".."),
        folder.removeEntry("New"),
        showOpenFilePicker({ types: [{ accept: { "text/plain": ["txt"] } }] }),
      ].map(codeOf));
      const same = await opened.isSameEntry(await (await folder.getDirectoryHandle("Sub")).getFileHandle("b.md"));
      const paths = [await folder.resolve(file), await made.resolve(folder)];
      await folder.removeEntry("New", { recursive: true });
      return [names, errors, same, paths, await codeOf(file.getFile())];
    });
    assert.deepEqual(results, [
      ["file a.txt", "directory New", "directory Sub"],
      [
        "NotFoundError",
        "TypeMismatchError",
        "TypeMismatchError",
        "TypeError",
        "TypeError",
        "InvalidModificationError",
        "TypeError",
      ],
      true,
      [["New", "c.txt"], null],
      "NotFoundError",
    ]);
  });

  await t.step("a cancelled picker aborts, and the bridge's own panels grant items", async () => {
    await app.begin(async () => {
      const { dialog, fs } = HTMLtoApp;
      const results = [await codeOf(showDirectoryPicker()), await dialog.save()];
      const [opened] = await dialog.open({ extensions: ["txt"] });
      const saved = await dialog.save({ suggestedName: "Draft", extensions: ["md"] });
      await fs.writeText(saved, (await fs.readText(opened)).text);
      return [...results, await codeOf(fs.writeText(opened, "")), await codeOf(fs.writeText(saved, "", "../other.md"))];
    });
    for (let count = 0; count < 2; count++) await app.answer("Escape");
    await app.choose(at("Docs/a.txt"));
    await app.choose(`${at("Docs/Sub")}/`);
    assert.deepEqual(await app.outcome(), ["AbortError", null, "read-only", "out-of-scope"]);
    assert.deepEqual([namesIn(at("Docs/Sub")), textOrNothing(at("Docs/Sub/Draft.md"))], [
      ["b.md", "Draft.md"].sort(),
      "piped",
    ]);
  });
});
