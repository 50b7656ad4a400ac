import assert from "node:assert/strict";
import { answerPrintDialog, printToFile, takePrintedText } from "../../support/printing.ts";
import { output, sleep } from "../../support/process.ts";
import { page, runningApp } from "../../support/real_app.ts";

const site = {
  "index.html": page("<h1>The main page</h1>"),
  "print.css": "h1::after { content: ' paid' }",
};

const LONGER_THAN_OBJECTION_MS = 3500;
const LONGER_THAN_OBJECTION_AND_UNLOAD_MS = 5000;

/** As draw.io prints. */
function printFromPopup(styleSheet, closes) {
  const popup = self.popup = open();
  popup.document.write(`<title>Popup</title><link rel="stylesheet" href="${styleSheet}"><h1>Invoice 42</h1>`);
  popup.document.close();
  popup.focus();
  popup.print();
  if (closes) popup.close();
}

/** Its one style sheet does not arrive until `release` is called. */
function startHeldStyleSheet() {
  const { promise, resolve } = Promise.withResolvers();
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async () => {
    await promise;
    return new Response(site["print.css"], { headers: { "Content-Type": "text/css" } });
  });
  return {
    url: `http://127.0.0.1:${server.addr.port}/print.css`,
    release: resolve,
    [Symbol.asyncDispose]() {
      resolve();
      return server.shutdown();
    },
  };
}

Deno.test("printing", async (t) => {
  await using app = await runningApp(site);
  const styleSheet = `${await app.evaluate(() => location.origin)}/print.css`;

  await t.step("a popup that prints and closes at once gives its PDF, and then closes", async () => {
    await app.begin(printFromPopup, styleSheet, true);
    assert.equal(await printToFile(app), "Invoice 42 paid");
    await app.hasWindows("Test");
  });

  await t.step("it does so however long its style sheet takes", async () => {
    await using held = startHeldStyleSheet();
    await app.evaluate(printFromPopup, held.url, true);
    // Closing takes two answers from the popup, which would have come before these.
    for (let call = 0; call < 10; call++) await app.evaluate(() => HTMLtoApp.windows.list());
    held.release();
    assert.equal(await printToFile(app), "Invoice 42 paid");
    await app.hasWindows("Test");
  });

  await t.step("cancelling its dialog closes it too", async () => {
    await app.begin(printFromPopup, styleSheet, true);
    await app.answer("Escape");
    await app.hasWindows("Test");
  });

  await t.step("a window that closes itself under the dialog of File > Print is printed first", async () => {
    await app.evaluate(() => void (self.popup = open()).document.write("<title>Popup</title>A draft"));
    await app.activate("Popup");
    app.key("ctrl+p");
    await app.desktop.window("Print");
    await app.evaluate(() => self.popup.close());
    assert.equal(await printToFile(app), "A draft");
    await app.hasWindows("Test");
  });

  await t.step("a popup that is closing when it prints stays for as long as its dialog does", async () => {
    await app.begin(() => {
      const popup = open();
      popup.document.write("A ticket");
      popup.document.close();
      popup.close();
      popup.print();
    });
    await app.desktop.window("Print");
    // Time is the input here: a page that is silent for this long has its view destroyed, which would crash the app.
    await sleep(LONGER_THAN_OBJECTION_AND_UNLOAD_MS);
    assert.equal(await printToFile(app), "A ticket");
    await app.hasWindows("Test");
  });

  await t.step("a frame prints only itself", async () => {
    await app.begin(() => {
      const frame = Object.assign(document.createElement("iframe"), { srcdoc: "A receipt" });
      frame.onload = () => frame.contentWindow.print();
      document.body.append(frame);
    });
    assert.equal(await printToFile(app), "A receipt");
    await app.evaluate(() => document.querySelector("iframe").remove());
  });

  await t.step("print() waits for a dialog that is open", async () => {
    await app.begin(async () => {
      const answer = HTMLtoApp.dialog.message({ title: "First", buttons: ["Yes", "No"] });
      await HTMLtoApp.windows.list();
      print();
      return await answer;
    });
    await app.answer("Return");
    assert.equal(await printToFile(app), "The main page");
    assert.equal(await app.outcome(), 0);
  });

  await t.step("a print that fails says so", async () => {
    await app.begin(() => print());
    await answerPrintDialog(app, { pages: "7-8" });
    await app.dialog("print-failed");
    await app.answer("Return");
    await app.hasWindows("Test");
  });

  await t.step("a popup's dialog does not make its opener's unsaved work go unasked", async () => {
    await app.evaluate(() => void (onbeforeunload = (event) => event.preventDefault()));
    await app.begin(printFromPopup, styleSheet, false);
    await app.desktop.window("Print");
    await app.closeWindow("Test");
    // Time is the input here: a page that hangs for this long cannot keep its window open.
    await sleep(LONGER_THAN_OBJECTION_MS);
    await app.activate("Print");
    await app.answer("Escape");
    await app.hasWindows("Test", "Popup", "");
    await app.activate("");
    await app.answer("Escape");
    await app.evaluate(() => {
      onbeforeunload = null;
      self.popup.close();
    });
    await app.hasWindows("Test");
  });

  await t.step("the dialog of File > Print closes when the page's process ends", async () => {
    await app.activate("Test");
    app.key("ctrl+p");
    await app.desktop.window("Print");
    const pid = Number(output("pgrep", ["-P", String(app.process.pid), "WebKitWebProces"]));
    await app.loads(() => Deno.kill(pid, "SIGKILL"));
    await app.hasWindows("Test", "");
    await app.answer("Return");
  });

  await t.step("quitting waits for the pages", async () => {
    await app.begin(() => {
      print();
      HTMLtoApp.quit();
    });
    await answerPrintDialog(app);
    assert.equal((await app.process.exited()).code, 0);
    assert.equal(await takePrintedText(app.folder.path), "The main page");
    assert.doesNotMatch(app.process.printed.stderr, /CRITICAL/);
  });
});
