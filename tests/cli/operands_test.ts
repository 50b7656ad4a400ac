/** What `run`, `dev` and `serve` take for the source, told by the error that each choice leads to. */
import { assertRefused, cli } from "../support/cli.ts";
import { tempFolder } from "../support/files.ts";

const FILES = { "note.txt": "", "other/index.html": "" };
const PROJECT = { ...FILES, "htmltoapp.json": { source: "dist" }, "dist/index.html": "" };

Deno.test("what follows -- is for the app, whether or not a source is named", async (t) => {
  const cases = [
    [PROJECT, "dev -- note.txt", /dist\/index\.html" is empty/],
    [PROJECT, "run --name A -- other note.txt", /dist\/index\.html" is empty/],
    [PROJECT, "serve -- note.txt", /dist\/index\.html" is empty/],
    [PROJECT, "run other -- note.txt", /other\/index\.html" is empty/],
    [PROJECT, "dev -- http://example.invalid", /is not a server on this machine/],
    [FILES, "dev -- other note.txt", /other\/index\.html" is empty/],
    [FILES, "dev -- note.txt", /No site in/],
  ];
  for (const [files, line, message] of cases) {
    await t.step(`${line}, ${files === PROJECT ? "in" : "outside"} a project`, () => {
      using folder = tempFolder(files);
      assertRefused(cli(line.split(" "), { cwd: folder.path }), message);
    });
  }
});
