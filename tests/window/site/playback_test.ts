import assert from "node:assert/strict";
import { join } from "node:path";
import { fixture, PROJECT } from "../../support/files.ts";
import { runningApp } from "../../support/real_app.ts";

Deno.test("media that nothing refers to survives garbage collection until it stops", async (t) => {
  await using app = await runningApp(
    {
      "dive.mp4": Deno.readFileSync(fixture("fractals/media/dive.mp4")),
      "tone.wav": Deno.readFileSync(join(PROJECT, "tools/selftest/site/tone.wav")),
    },
    [],
    { openGL: true },
  );
  // Large buffers make JavaScriptCore collect at once.
  await app.evaluate(() => void setInterval(() => self.garbage = new ArrayBuffer(64e6), 10));
  const stateOfElement = () => {
    const element = self.weak.deref();
    if (!element) return "collected";
    return element.currentTime > 0 ? "playing" : "loading";
  };

  const starts = {
    "new Audio(url).play()": () => {
      self.weak = new WeakRef(Object.assign(new Audio("tone.wav"), { loop: true }));
      return self.weak.deref().play();
    },
    "a muted video outside the document": () => {
      const video = Object.assign(document.createElement("video"), { src: "dive.mp4", muted: true, loop: true });
      self.weak = new WeakRef(video);
      return video.play();
    },
    "autoplay": () => {
      self.weak = new WeakRef(Object.assign(new Audio("tone.wav"), { autoplay: true, loop: true }));
    },
  };
  for (const [name, start] of Object.entries(starts)) {
    await t.step(name, async () => {
      await app.evaluate(start);
      await app.shows(stateOfElement, "playing");
      await app.evaluate(() => self.weak.deref().pause());
      await app.shows(stateOfElement, "collected");
    });
  }

  await t.step("a source that fails rejects, and its element is let go", async () => {
    const error = await app.evaluate(() => {
      self.weak = new WeakRef(new Audio("missing.wav"));
      return codeOf(self.weak.deref().play());
    });
    assert.equal(error, "NotSupportedError");
    await app.shows(stateOfElement, "collected");
  });
});

Deno.test("a video that waits for data which it has is started again", async (t) => {
  await using app = await runningApp({ "dive.mp4": Deno.readFileSync(fixture("fractals/media/dive.mp4")) }, [], {
    openGL: true,
  });
  // The stall itself comes once in hundreds of starts on a busy machine, so this gives the element its signs.
  const eventsAfterStall = async (start, hasAllData) => {
    const video = Object.assign(document.createElement("video"), { src: "dive.mp4", loop: true });
    if (start === "autoplay") document.body.appendChild(video).autoplay = true;
    else video.play();
    await new Promise((resolve) => video.onplaying = resolve);
    const buffered = { length: 1, start: () => 0, end: () => hasAllData ? video.duration : 1 };
    const signs = { readyState: video.HAVE_CURRENT_DATA, seeking: false, buffered };
    for (const [name, value] of Object.entries(signs)) Object.defineProperty(video, name, { value });
    const events = [];
    video.onpause = video.onplay = ({ type }) => events.push(type);
    video.dispatchEvent(new Event("stalled"));
    // Its event is queued after any that the stall has caused.
    video.volume = 0.5;
    await new Promise((resolve) => video.onvolumechange = resolve);
    video.onpause = null;
    video.pause();
    return events;
  };
  for (const start of ["play()", "autoplay"]) {
    await t.step(`after ${start}`, async () => {
      assert.deepEqual(await app.evaluate(eventsAfterStall, start, true), ["pause", "play"]);
    });
  }
  await t.step("but not while it really lacks data", async () => {
    assert.deepEqual(await app.evaluate(eventsAfterStall, "play()", false), []);
  });
});
