import assert from "node:assert/strict";
import { page, runningApp } from "../../support/real_app.ts";

const TEXT = "one\ntwo three four five six seven eight nine ten";
const QUESTIONS = {
  "dialog.message": () => HTMLtoApp.dialog.message({ title: "Delete all?", buttons: ["Delete", "Cancel"] }),
  "confirm": () => confirm("Delete all?") ? 0 : 1,
};

Deno.test("a dialog that comes up while the user types is answered by none of the keys", async (t) => {
  await using app = await runningApp({ "index.html": page("<textarea></textarea>") });
  await app.click("textarea");

  for (const [name, question] of Object.entries(QUESTIONS)) {
    await t.step(name, async () => {
      await app.evaluate((source) => {
        const field = document.querySelector("textarea");
        field.value = "";
        self.outcome = new Promise((resolve) => {
          field.oninput = () => field.value === "one\ntwo" && resolve((0, eval)(source)());
        });
      }, String(question));
      app.type(TEXT.replace("\n", "\r"));
      await app.answer("Escape");
      assert.equal(await app.outcome(), 1);
      await app.shows(() => document.querySelector("textarea").value, TEXT);
    });
  }
});
