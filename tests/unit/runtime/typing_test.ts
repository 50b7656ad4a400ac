import assert from "node:assert/strict";
import { Typing } from "../../../bridge/typing.ts";

/** In `keys`, "^" holds Control for the next key, and "|" is a key that types nothing. */
const CASES = [
  ["no key", "", false],
  ["a word", "ab", true],
  ["a word and a space", "ab ", true],
  ["a word and Shift", "ab|", true],
  ["a space on a button", " ", false],
  ["Tab to a button, and a space", "ab\t ", false],
  ["a word and a shortcut", "ab^s", false],
  ["a word and Return, as in a form", "ab\r", false],
];

function waitsAfter(presses) {
  let waits = false;
  const typing = new Typing(() => waits = true);
  for (const press of presses) typing.keyPressed(press);
  typing.whenPaused(() => {});
  return waits;
}

Deno.test("a dialog waits only in the middle of typing", async (t) => {
  using _clock = stopClock();
  for (const [name, keys, waits] of CASES) {
    const presses = (keys.match(/\^?[^^]/g) ?? []).map((key, timestamp) => ({
      character: key.replace(/[|^]/, ""),
      isShortcut: key.startsWith("^"),
      timestamp,
    }));
    await t.step(name, () => assert.equal(waitsAfter(presses), waits));
  }
  await t.step("one key that is reported twice", () => {
    const space = { character: " ", isShortcut: false, timestamp: 7 };
    assert.equal(waitsAfter([space, space]), false);
  });
});

function stopClock() {
  performance.now = () => 0;
  return { [Symbol.dispose]: () => delete performance.now };
}
