import assert from "node:assert/strict";
import { fixture, namesIn, PROJECT, textOrNothing, writeFiles } from "../support/files.ts";
import { eventually, output } from "../support/process.ts";
import { runningApp } from "../support/real_app.ts";
import { inPopup, startNotifier, startTray } from "../support/services.ts";

Deno.test("the notes example edits a folder, follows outside changes and loses nothing", async () => {
  const files = {
    "Journal/Ideas.md": "# Ideas\r\n\r\nA timer in the menu bar.\r\n",
    "Journal/Shopping.txt": "Milk",
    "Journal/Trips/Lisbon.md": "",
  };
  await using app = await runningApp("notes", [], { files, args: ["Journal"] });
  const saved = (name, text) => eventually(() => assert.equal(textOrNothing(app.folder.at("Journal", name)), text));
  await app.desktop.window("Ideas.md");
  app.key("ctrl+End");
  app.type("A viewer for photos.");
  app.key("Return");
  await app.desktop.window("*Ideas.md");
  app.key("ctrl+s");
  await saved("Ideas.md", "# Ideas\r\n\r\nA timer in the menu bar.\r\nA viewer for photos.\r\n");
  app.desktop.screenshot("example-notes");

  writeFiles(app.folder.path, { "Journal/Ideas.md": "Theirs" });
  await app.shows(() => editor.value, "Theirs");

  const comeBack = async (text) => {
    Deno.removeSync(app.folder.at("Journal/Ideas.md"));
    await app.shows(() => message.textContent, "Ideas.md was removed. Save to keep it.");
    writeFiles(app.folder.path, { "Journal/Ideas.md": text });
  };
  await comeBack("Back");
  await app.shows(() => editor.value, "Back");
  app.key("ctrl+End");
  app.type(" and mine");
  await app.shows(() => editor.value, "Back and mine");
  await comeBack("Back again");
  await app.dialog("example-notes-came-back");
  await app.answer("Escape");
  app.key("ctrl+s");
  await saved("Ideas.md", "Back and mine");

  await app.click("li:nth-child(2)", 3);
  await inPopup(app.desktop, ["Down", "Return"]);
  await app.answer(["Groceries.txt"], "Return");
  await saved("Groceries.txt", "Milk");

  app.key("ctrl+n");
  await app.desktop.window("Note 1.md");
  app.type("Unsaved");
  await app.desktop.window("*Note 1.md");
  app.key("ctrl+q");
  await app.answer("Escape");
  app.key("ctrl+w");
  await app.dialog("example-notes-question");
  app.key("Return");
  assert.equal((await app.process.exited()).code, 0);
  await saved("Note 1.md", "Unsaved");

  await app.launch();
  await app.desktop.window("Untitled");
  await app.loads(() => app.chooseMenu(0, 3, 0));
  await app.shows(() => list.children.length, 4);
  await app.open("Journal/Trips/Lisbon.md");
  await app.hasWindows("Untitled", "Groceries.txt", "Lisbon.md");
  app.desktop.screenshot("example-notes-windows");
});

Deno.test("the images example pages through a folder", async () => {
  const prepare = ({ folder }) => {
    Deno.mkdirSync(folder.at("Photos"));
    for (const seed of [1, 2, 10]) {
      output("convert", [
        "-seed",
        String(seed),
        "-size",
        "900x600",
        "plasma:",
        "-blur",
        "0x2",
        folder.at(`Photos/Cloud ${seed}.jpg`),
      ]);
    }
  };
  await using app = await runningApp("images", [], { args: ["Photos"], prepare });
  await app.desktop.window("Cloud 1.jpg (1 of 3)");
  app.key("Left");
  await app.desktop.window("Cloud 10.jpg (3 of 3)");
  await app.shows(() => [picture.complete, picture.naturalWidth], [true, 900]);
  app.desktop.screenshot("example-images");
});

Deno.test("the player example plays a folder in order", async () => {
  const files = {
    "Media/1 Tone.wav": Deno.readFileSync(`${PROJECT}/tools/selftest/site/tone.wav`),
    "Media/2 Dive.mp4": Deno.readFileSync(fixture("fractals/media/dive.mp4")),
  };
  await using app = await runningApp("player", [], { files, args: ["Media"], openGL: true });
  await app.desktop.window("1 Tone.wav");
  // A film that ends is paused too. One that loops stops only for the key.
  await app.evaluate(() => void (video.loop = true));
  app.key("Down");
  const state = () => ({
    file: video.currentSrc.split("/").at(-1),
    width: video.videoWidth,
    hasPlayed: video.currentTime > 0.5,
    hasData: video.readyState >= video.HAVE_CURRENT_DATA,
    hasStopped: video.paused && !video.ended,
    error: video.error?.message ?? null,
  });
  await app.shows(state, {
    file: "2%20Dive.mp4",
    width: 320,
    hasPlayed: true,
    hasData: true,
    hasStopped: false,
    error: null,
  });
  app.key("space");
  await app.shows(() => [video.paused, video.ended], [true, false]);
  app.desktop.screenshot("example-player");
});

Deno.test("the camera example saves a photo", async () => {
  await using app = await runningApp("camera", [], {
    files: { "Out/.keep": "" },
    env: { HTMLTOAPP_FAKE_DEVICES: "1" },
    openGL: true,
  });
  await app.shows(() => [shutter.disabled, cameras.length > 0], [false, true]);
  await app.click("#mirror");
  app.desktop.screenshot("example-camera");
  await app.click("#shutter");
  await app.choose(`${app.folder.at("Out")}/`);
  await eventually(() =>
    assert.match(
      output("identify", [app.folder.at("Out", namesIn(app.folder.at("Out")).at(-1))]),
      /Photo [\d .-]+\.jpg JPEG \d{3}/,
    )
  );
});

Deno.test("the timer example runs from the menu bar, and notifies", async () => {
  let tray;
  let notifier;
  const prepare = async ({ desktop }) => [tray, notifier] = [await startTray(desktop), await startNotifier(desktop)];
  await using app = await runningApp("timer", [], { prepare });
  await tray.shown();
  tray.click();
  await inPopup(app.desktop, ["Down", "Return"]);
  await app.shows(() => [toggle.textContent, Notification.permission], ["Pause", "granted"]);
  app.desktop.screenshot("example-timer");
  await app.evaluate(() => void (Date.now = () => new Date().getTime() + 25 * 60_000));
  await eventually(() => assert.equal(notifier.count(), 1));
});

Deno.test("the library example indexes a folder, searches it as the user types, and finds it again", async () => {
  const notes = Array.from(
    { length: 40 },
    (_, index) => [`Notes/Log/Day ${index}.txt`, `Nothing much on day ${index}.`],
  );
  const files = {
    ...Object.fromEntries(notes),
    "Notes/Lisbon.md": "# Lisbon\n\nThe café by the tram stop opens at eight.\n<b>Book</b> the ferry first.",
    "Notes/Recipes/Coffee.txt": "A cafetière wants coarse grounds and four minutes.",
    "Notes/photo.jpg": "cafe",
  };
  await using app = await runningApp("library", [], { files, args: ["Notes"] });
  const shown =
    () => [summary.textContent, ...[...document.querySelectorAll("li b")].map((name) => name.textContent).sort()];
  await app.shows(() => summary.textContent, "42 files");
  app.type("cafe");
  await app.shows(shown, ["Showing 2 of 42 files", "Coffee.txt", "Lisbon.md"]);
  app.type(' "tram');
  await app.shows(() => [...document.querySelectorAll("pre mark")].map((mark) => mark.textContent), ["café", "tram"]);
  assert.match(await app.evaluate(() => text.textContent), /<b>Book<\/b>/);
  app.desktop.screenshot("example-library");
  await app.quit();

  Deno.removeSync(app.folder.at("Notes/Lisbon.md"));
  writeFiles(app.folder.path, { "Notes/Log/Day 1.txt": "A new cafe." });
  await app.launch();
  await app.shows(() => summary.textContent, "41 files");
  app.type("cafe");
  await app.shows(shown, ["Showing 2 of 41 files", "Coffee.txt", "Day 1.txt"]);
  assert.equal(app.log(), "");
});
