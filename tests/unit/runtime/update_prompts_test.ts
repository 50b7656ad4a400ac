/** When an app checks by itself, and what it remembers. The shell and the Worker are stand-ins. */
import assert from "node:assert/strict";
import { setUpPrompts } from "../../../runtime/app/updates/prompts.ts";

const DAY_MS = 86_400_000;

/** `button` is the user's answer to every question. */
function launch(saved, { button = "Later", version = "1.1.0", size = 1 } = {}) {
  const app = { saved, timers: [], asked: [], checks: 0, installs: 0 };
  const dialogs = {
    ask({ title, message, buttons }, done) {
      app.asked.push(title);
      app.message = message;
      done({ button: buttons.indexOf(button) });
    },
  };
  const context = {
    manifest: { name: "Notes", version: "1.0.0" },
    shell: { application: { after: (_, action) => app.timers.push(action) } },
    windows: { dialogs },
    store: { read: () => saved, save: (_, current) => app.saved = current() },
  };
  const installer = {
    check(done) {
      app.checks++;
      done({ version, notes: "", size });
    },
    install: () => app.installs++,
  };
  const prompts = setUpPrompts(context, installer, () => {});
  prompts.start();
  app.tick = () => app.timers.shift()();
  app.choose = (title) => prompts.menuItems().find((item) => item.title === title).action();
  return app;
}

Deno.test("an app checks once a day, after its launch, and asks before it installs", () => {
  const app = launch(undefined);
  assert.equal(app.checks, 0);
  app.tick();
  app.tick();
  assert.deepEqual([app.checks, app.asked, app.installs], [1, ["Notes 1.1.0 is available"], 0]);
  for (const [age, checks] of [[DAY_MS / 2, 0], [DAY_MS, 1], [-2 * DAY_MS, 1]]) {
    const later = launch({ ...app.saved, checkedAt: Date.now() - age }, { button: "Install and Relaunch" });
    later.tick();
    assert.deepEqual([later.checks, later.installs], [checks, checks]);
  }
});

Deno.test("a skipped version is offered again only from the menu", () => {
  const first = launch(undefined, { button: "Skip This Version" });
  first.tick();
  const same = launch({ ...first.saved, checkedAt: 0 });
  same.tick();
  assert.deepEqual([same.checks, same.asked], [1, []]);
  same.choose("Check for Updates…");
  assert.equal(same.asked.length, 1);
  const newer = launch({ ...first.saved, checkedAt: 0 }, { version: "1.2.0" });
  newer.tick();
  assert.deepEqual(newer.asked, ["Notes 1.2.0 is available"]);
});

Deno.test("a version that is already in the app's place is not offered as a download", () => {
  const app = launch(undefined, { size: 0 });
  app.tick();
  assert.equal(app.message, "You have 1.0.0. There is nothing to download.");
});

Deno.test("the user can turn the daily check off", () => {
  const first = launch(undefined);
  first.choose("Check for Updates Automatically");
  const next = launch(first.saved);
  next.tick();
  assert.equal(next.checks, 0);
});
