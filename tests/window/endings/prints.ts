/** Prints. Closing and quitting wait for them, unless a signal has asked. */
import assert from "node:assert/strict";
import { namesIn } from "../../support/files.ts";
import { answerPrintDialog, takePrintedText } from "../../support/printing.ts";
import { RELOADING } from "./endings.ts";

const whenUnderWay = ({ app }) => app.desktop.window("Print");

function assertNoPrint({ app }) {
  assert(!namesIn(app.folder.path).includes("output.pdf"));
}

async function assertPrinted(trial) {
  if (trial.way.isForced) assertNoPrint(trial);
  else assert.match(await takePrintedText(trial.app.folder.path), /The page to print/);
}

const printed = {
  isModal: true,
  blocksPage: true,
  whenUnderWay,
  meanwhile: ({ app, way }) => way.isForced || answerPrintDialog(app),
  check: assertPrinted,
};

export const PRINTS = [
  { ...printed, name: "print()", start: () => print() },
  {
    ...printed,
    name: "print() that is cancelled",
    start: () => print(),
    meanwhile: ({ app, way }) => way.isForced || app.answer("Escape"),
    check: assertNoPrint,
  },
  {
    ...printed,
    name: "the Print command",
    start: () => {},
    // It does not block the page, and its dialog goes with the document that it was to print.
    meanwhile: (trial) => trial.ending === RELOADING || printed.meanwhile(trial),
    check: (trial) => trial.ending === RELOADING ? assertNoPrint(trial) : assertPrinted(trial),
    async whenUnderWay(trial) {
      await trial.app.activate(trial.subject.title);
      trial.app.key("ctrl+p");
      await whenUnderWay(trial);
    },
  },
];
