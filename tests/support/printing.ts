/** Works GTK's print dialog, whose one printer here is "Print to File". */
import assert from "node:assert/strict";
import { eventually, output } from "./process.ts";

/** Where that printer's row is in the dialog. */
const PRINTER_ROW = { x: 90, y: 86 };

/** Answers the next print dialog. `pages` is a range to type, such as "2-3". */
export async function answerPrintDialog(app, { pages } = {}) {
  const { desktop } = app;
  const id = await desktop.window("Print");
  await app.isInFront("Print");
  await desktop.idle();
  desktop.xdotool("mousemove", "--window", id, PRINTER_ROW.x, PRINTER_ROW.y, "click", 1);
  await desktop.idle();
  if (pages) {
    desktop.xdotool("key", "alt+e", "Tab");
    desktop.xdotool("type", pages);
  }
  desktop.xdotool("key", "alt+p");
  await eventually(() => assert(!desktop.windows().some((each) => each.id === id), "the print dialog is still open"));
}

/** Waits for the PDF, which lands in the folder that the app was started in. Removes it, and returns its text. */
export async function takePrintedText(folder) {
  const path = `${folder}/output.pdf`;
  const text = await eventually(() => output("pdftotext", [path, "-"]));
  Deno.removeSync(path);
  return text;
}

export async function printToFile(app) {
  await answerPrintDialog(app);
  return await takePrintedText(app.folder.path);
}
