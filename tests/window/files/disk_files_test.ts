import assert from "node:assert/strict";
import { page, runningApp } from "../../support/real_app.ts";

const head = `<meta name="htmltoapp:open-with" content="role=editor; folders=true">
  <script>
    launchQueue.setConsumer(({ files }) => self.folder = files[0]);
    fileNamed = async (name) => await (await folder.getFileHandle(name)).getFile();
  </script>`;
const site = {
  "index.html": page(`<input id="input" type="file">`, head),
  "worker.js": "onmessage = async ({ data }) => postMessage(await data.slice(-3).text())",
};
const files = { "Docs/Sub/link": { link: "../../secret.txt" }, "secret.txt": "secret" };
/** Past what can be read into memory. */
const HUGE = 3 * 2 ** 30;
const LARGE = 20 * 2 ** 20;

/** It takes no room on the disk. */
function writeSparse(path, size, ending) {
  using file = Deno.openSync(path, { write: true, create: true });
  file.seekSync(size - ending.length, Deno.SeekMode.Start);
  file.writeSync(new TextEncoder().encode(ending));
}

Deno.test("a large File stays on disk", async (t) => {
  function prepare({ folder }) {
    writeSparse(folder.at("Docs/huge 100%.mp4"), HUGE, "end");
    writeSparse(folder.at("Docs/large.txt"), LARGE, "fin");
  }
  await using app = await runningApp(site, [], { files, args: ["Docs"], prepare });

  await t.step("it has its name, type, time and size, also when several are asked for at once", async () => {
    const seen = await app.evaluate(async () => {
      const all = await Promise.all(["huge 100%.mp4", "large.txt"].map(fileNamed));
      const endings = await Promise.all(all.map((file) => file.slice(-3).text()));
      return [all.map(({ name, type, size }) => [name, type, size]), endings, all[1].lastModified];
    });
    assert.deepEqual(seen, [
      [["huge 100%.mp4", "video/mp4", HUGE], ["large.txt", "text/plain", LARGE]],
      ["end", "fin"],
      Deno.statSync(app.folder.at("Docs/large.txt")).mtime.getTime(),
    ]);
    assert(!app.hasDialog());
  });

  await t.step("it works in an object URL, a form, a FileReader, a worker and a stream to its own file", async () => {
    const endings = await app.evaluate(async () => {
      const file = await fileNamed("large.txt");
      const fetched = await (await fetch(URL.createObjectURL(file))).text();
      const form = new FormData();
      form.append("file", file);
      const reader = new FileReader();
      reader.readAsText(form.get("file"));
      await new Promise((resolve) => reader.onloadend = resolve);
      const worker = new Worker("/worker.js");
      worker.postMessage(file);
      const { data } = await new Promise((resolve) => worker.onmessage = resolve);
      const stream = await (await folder.getFileHandle("large.txt")).createWritable();
      await stream.write(new Blob([file, "!"]));
      await stream.close();
      return [fetched.slice(-3), reader.result.slice(-3), data, await (await fileNamed("large.txt")).slice(-4).text()];
    });
    assert.deepEqual(endings, ["fin", "fin", "fin", "fin!"]);
  });

  await t.step("no link can be moved into its place", async () => {
    const code = await app.evaluate(() => {
      const { fs, launchItems: [item] } = HTMLtoApp;
      return codeOf(fs.move(item, "Sub/link", "large.txt", { overwrite: true }));
    });
    assert.equal(code, "denied");
  });

  await t.step("the page's own file input still asks the user", async () => {
    await app.click("#input");
    await app.choose(app.folder.at("secret.txt"));
    await app.shows(() => input.files[0]?.name, "secret.txt");
  });
});
