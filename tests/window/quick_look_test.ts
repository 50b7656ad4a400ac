import assert from "node:assert/strict";
import { CLI, CLI_ENV } from "../support/cli.ts";
import { startDesktop } from "../support/desktop.ts";
import { tempFolder } from "../support/files.ts";
import { startPageDriver } from "../support/page_driver.ts";
import { eventually } from "../support/process.ts";
import { ORIGIN_FLAGS } from "../support/real_app.ts";

Deno.test("run --quick-look shows the self-contained page with one file, and no bridge", async () => {
  await using desktop = await startDesktop();
  await using driver = startPageDriver();
  using folder = tempFolder({
    "site/index.html": "<title>Notes</title>",
    "site/secret.txt": "secret",
    "site/driver.js": driver.script,
    "site/look.css": "html { background: rgb(0, 128, 0) }",
    "site/show.ts": "export const show = (text: string) => document.body.append(text);",
    "site/preview.html": `<!doctype html><link rel=stylesheet href=look.css><script src=driver.js></script>
      <script>const reject = 1; self.hasOwnReject = true</script>
      <style>body { transform: scale(1); visibility: hidden } label { display: none !important }</style>
      <div style="position: fixed; inset: 0; z-index: 9"></div><dialog></dialog>
      <script type=module>
        import { show } from "./show.ts";
        // Each of these and of the styles above would make the extension's click miss its label.
        addEventListener("click", (event) => event.preventDefault(), { capture: true });
        document.querySelector("dialog").showModal();
        self.previewed = await quicklook.getPreviewedFile();
        document.body.replaceChildren();
        show(await previewed.file.text());
        self.finish = quicklook.finishedLoading;
      </script>`,
    'A "note" & é #1.txt': "Olá",
  });
  const name = 'A "note" & é #1.txt';
  const args = [...CLI, "run", "site", ...ORIGIN_FLAGS, "--quick-look", "preview.html", "--", name];
  const running = desktop.start(Deno.execPath(), args, { env: CLI_ENV, cwd: folder.path });
  const window = await eventually(() => desktop.window("Notes Quick Look"), 120_000);
  await eventually(async () => assert.equal(await driver.evaluate(() => document.body.textContent.trim()), "Olá"));
  assert.deepEqual(
    await driver.evaluate(async () => {
      const { file, path } = previewed;
      const { status } = await fetch("secret" + ".txt");
      return [file instanceof File, file.name, file.type, path, typeof HTMLtoApp, document.compatMode, status];
    }),
    [true, name, "text/plain", folder.at(name), "undefined", "CSS1Compat", 404],
  );
  // As in Finder, where the extension has declared that name.
  assert.equal(await driver.evaluate(() => "hasOwnReject" in self), false);
  assert.match(running.printed.stderr, /preview\.html" declares "reject", as Quick Look does/);

  const { x, y } = desktop.geometry(window);
  const hasColour = (colour) => eventually(() => assert.deepEqual(desktop.pixel(x + 100, y + 200), colour));
  await hasColour([255, 255, 255]);
  desktop.screenshot("quick-look-waiting");
  await driver.evaluate(() => finish());
  await hasColour([0, 128, 0]);
  desktop.tool("wmctrl", "-i", "-c", window);
  assert.equal((await running.exited()).code, 0, running.printed.stderr);
});
