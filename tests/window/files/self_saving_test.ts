import assert from "node:assert/strict";
import { PROJECT } from "../../support/files.ts";
import { runningApp } from "../../support/real_app.ts";

const [, RECIPE] = /## A page that saves itself.*?```html\n(.*?)```/s.exec(
  Deno.readTextFileSync(`${PROJECT}/docs/documents.md`),
);

/** Saves itself through the hook that TiddlyWiki uses. */
const wiki = (text) =>
  `<!doctype html><p id="note">${text}</p><script>
  // The driver connects at pageshow, which a written document gets only if the first one had not loaded yet.
  addEventListener("pageshow", (event) => event.isTrusted && event.stopImmediatePropagation());
  addEventListener("DOMContentLoaded", () => dispatchEvent(new Event("pageshow")));
</script><script src="/driver.js"></script><script>
  write = (text) => new Promise((resolve) => {
    note.textContent = text;
    $tw.customSaver.save(document.documentElement.outerHTML, "save", resolve);
  });
</script>`;

Deno.test("the documented page that saves itself reopens with what it saved", async () => {
  const site = { "index.html": RECIPE, "empty.html": wiki("Empty") };
  await using app = await runningApp(site, ["--role", "editor"], { files: { "Other.html": wiki("Other") } });
  await app.shows(() => self.write && note.textContent, "Empty");
  await app.begin(() => write("First"));
  await app.choose(app.folder.at("Wiki.html"));
  assert.equal(await app.outcome(), null);
  assert.equal(await app.evaluate(() => write("Één")), null);
  await app.quit();

  await app.launch();
  await app.shows(() => note.textContent, "Één");
  await app.loads(() => app.open("Other.html"));
  await app.shows(() => note.textContent, "Other");
});
