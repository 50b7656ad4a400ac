import assert from "node:assert/strict";
import { nil, send } from "../host/objc.ts";
import { nextSheet, user } from "../stand_ins/panels.ts";
import { openPage } from "../stand_ins/web_messages.ts";
import { web } from "../stand_ins/webkit.ts";

const KEY_EVENT =
  "keyEventWithType:location:modifierFlags:timestamp:windowNumber:context:characters:charactersIgnoringModifiers:isARepeat:keyCode:";
const KEY_DOWN = 10;
const COMMAND = 1 << 20;
const QUESTION = { title: "Delete all?", message: "", buttons: ["Delete", "Cancel"] };

let timestamp = 0;

function press(selector, character, modifiers = 0) {
  timestamp++;
  const event = send(
    "NSEvent",
    KEY_EVENT,
    KEY_DOWN,
    [0, 0],
    modifiers,
    timestamp,
    0,
    nil,
    character,
    character,
    false,
    0,
  );
  send(web.view.object, selector, event);
}

export default {
  "a sheet waits while the user types, and the keys reach the page": {
    *play() {
      const page = openPage();
      // The pause must not come from a busy machine.
      performance.now = () => 0;
      web.view.keyEvents = 0;
      for (const character of "ab") press("keyDown:", character);
      page.post("dialog.message", QUESTION);
      for (const character of "one two three") {
        yield;
        assert(!user.sheet, "a sheet has the keyboard");
        press("keyDown:", character);
      }
      press("performKeyEquivalent:", "s", COMMAND);
      (yield* nextSheet()).press("Cancel");
      assert.equal(web.view.keyEvents, 16);
    },
  },
};
