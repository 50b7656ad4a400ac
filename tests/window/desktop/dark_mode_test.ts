import assert from "node:assert/strict";
import { writeFiles } from "../../support/files.ts";
import { eventually } from "../../support/process.ts";
import { page, realApp } from "../../support/real_app.ts";
import { COLOR_SCHEME, startSettingsPortal } from "../../support/settings_portal.ts";

const WATCH = `<script>
  const query = matchMedia("(prefers-color-scheme: dark)");
  seen = [query.matches];
  query.onchange = () => seen.push(query.matches);
</script>`;
const site = { "index.html": page("<p>Text <input value=Field> <button>Button</button>", WATCH) };

Deno.test("the page and the menu bar follow the desktop's dark mode", async () => {
  await using app = await realApp(site);
  const portal = await startSettingsPortal(app.desktop, COLOR_SCHEME.dark);
  await app.launch();
  const { x, y, width } = app.desktop.geometry(app.window);
  const hasDarkMenuBar = () => app.desktop.pixel(x + width - 20, y + 8)[0] < 128;
  await app.shows(() => seen, [true]);
  await eventually(() => assert(hasDarkMenuBar()));
  app.desktop.screenshot("dark-mode");

  portal.change("color-scheme", COLOR_SCHEME.none);
  await app.shows(() => seen, [true, false]);
  await eventually(() => assert(!hasDarkMenuBar()));
  portal.change("color-scheme", COLOR_SCHEME.dark);
  await app.shows(() => seen, [true, false, true]);
  portal.change("color-scheme", COLOR_SCHEME.light);
  portal.change("contrast", 1);
  await app.shows(() => seen, [true, false, true, false]);
  await app.reload();
  await app.shows(() => seen, [false]);
  assert.equal(app.log(), "");
});

Deno.test("GTK's own setting holds while the portal is silent, or has no preference", async () => {
  await using app = await realApp(site);
  writeFiles(app.desktop.home.path, {
    ".config/gtk-3.0/settings.ini": "[Settings]\ngtk-application-prefer-dark-theme=1\n",
  });
  const portal = await startSettingsPortal(app.desktop, COLOR_SCHEME.silent);
  await app.launch();
  await app.shows(() => seen, [true]);
  portal.change("color-scheme", COLOR_SCHEME.light);
  await app.shows(() => seen, [true, false]);
  portal.change("color-scheme", COLOR_SCHEME.none);
  await app.shows(() => seen, [true, false, true]);
});
