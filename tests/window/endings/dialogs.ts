/** Dialogs that are open. None may outlive its page. */
import assert from "node:assert/strict";
import { DEATH } from "./endings.ts";

const whenUnderWay = ({ app }) => app.dialog();

function dialog(name, start) {
  return {
    name,
    start,
    isModal: true,
    whenUnderWay,
    async check({ app, ending, outcome }) {
      if (ending !== DEATH) return;
      await app.answer("Escape");
      assert.equal(await outcome(), "ok");
    },
  };
}

export const DIALOGS = [
  dialog("dialog.message()", () => HTMLtoApp.dialog.message({ message: "Ready?" })),
  dialog("dialog.open()", () => HTMLtoApp.dialog.open()),
  dialog("dialog.save()", () => HTMLtoApp.dialog.save()),
  {
    ...dialog("one that is open and one that waits", () => {
      return Promise.all([HTMLtoApp.dialog.message({ message: "Ready?" }), HTMLtoApp.dialog.open()]);
    }),
    fits: (ending) => ending !== DEATH,
  },
  {
    name: "confirm()",
    start: () => confirm("Ready?"),
    isModal: true,
    blocksPage: true,
    whenUnderWay,
    // The page can object only once it has its answer. A signal does not wait for that.
    meanwhile: ({ app, way }) => way.isForced || app.answer("Escape"),
    async check({ ending, outcome }) {
      if (ending === DEATH) assert.equal(await outcome(), "ok");
    },
  },
];
