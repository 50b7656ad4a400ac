import assert from "node:assert/strict";
import { withBackend } from "../../support/backends.ts";
import { tempFolder } from "../../support/files.ts";
import { eventually } from "../../support/process.ts";
import { runningApp } from "../../support/real_app.ts";

const BACKEND = "export const { openPath, revealPath } = HTMLtoApp.app;";

Deno.test("a back end opens and reveals a path, within its permissions", async () => {
  using files = tempFolder({
    "both/note.txt": "note",
    "both/link.txt": { link: "../other/private.txt" },
    "read/only.txt": "",
    "other/private.txt": "",
  });
  const backendAllow = [`read=${files.at("both")},${files.at("read")}`, `write=${files.at("both")}`];
  const site = withBackend(BACKEND, { backendAllow, role: "editor" });
  await using app = await runningApp(site);
  const attempt = (name, path) => app.evaluate((name, path) => codeOf(HTMLtoApp.backend[name](path)), name, path);
  const refusals = [
    ["openPath", files.at("other/private.txt"), "denied"],
    ["openPath", files.at("both/link.txt"), "denied"],
    ["openPath", files.at("read/only.txt"), "denied"],
    ["openPath", files.at("both/gone.txt"), "not-found"],
    ["openPath", "note.txt", "invalid-argument"],
    ["revealPath", files.at("other/private.txt"), "denied"],
  ];
  for (const [name, path, code] of refusals) assert.equal(await attempt(name, path), code, `${name} ${path}`);
  assert.deepEqual(await app.evaluate(() => [HTMLtoApp.launchItems, typeof HTMLtoApp.app.openPath]), [[], "undefined"]);

  assert.equal(await attempt("openPath", files.at("both/note.txt")), "no error");
  await app.shows(async () => (await HTMLtoApp.fs.readText(HTMLtoApp.launchItems[0])).text, "note");
  assert.equal(await attempt("revealPath", files.at("read/only.txt")), "no error");
  await eventually(() => assert.deepEqual(app.desktop.opened(), [files.at("read")]));
});
