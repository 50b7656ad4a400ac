import assert from "node:assert/strict";
import { DRAFT_KEY_HEADER, DRAFT_PART_SIZE } from "../../../bridge/protocol/handle_calls.ts";
import { signatureOf } from "../../../bridge/protocol/handle_signature.ts";
import { namesIn, textOrNothing } from "../../support/files.ts";
import { make } from "../host/define.ts";
import { home } from "../host/helpers.ts";
import { items, nil, send, text } from "../host/objc.ts";
import { nextSheet, user } from "../stand_ins/panels.ts";
import { askUi } from "../stand_ins/web_delegates.ts";
import { frameInfo, openPage } from "../stand_ins/web_messages.ts";
import { startRequest } from "../stand_ins/web_requests.ts";
import { web } from "../stand_ins/webkit.ts";

const files = { "Movies/film.txt": "", "Folder/a.txt": "first" };

export default {
  "a file input that the page's script opens in the runtime's gesture gets the file without a panel": {
    files,
    args: ["Folder"],
    *play() {
      const page = openPage();
      const [{ id }] = page.state.openings[0].items;
      const prepared = page.post("diskFile.prepare", { id, base: "a.txt", path: "" });
      yield () => web.view.evaluation;
      assert.match(web.view.evaluation.script, /dispatchEvent/);
      page.post("diskFile.opening", null);
      const input = askUi("webView:runOpenPanelWithParameters:initiatedByFrame:completionHandler:", [
        make("WKOpenPanelParameters"),
        frameInfo(),
      ], (urls) => items(urls).map((url) => text(send(url, "path"))));
      assert.equal(yield* page.call("diskFile.opened"), true);
      web.view.evaluation.done.call(nil, nil);
      assert.deepEqual([input.answer, prepared.reply, user.shown], [[home("Folder/a.txt")], {}, []]);
    },
  },

  "a stream's long part comes as the body of a request that has the page's key": {
    files,
    args: ["Folder"],
    *play() {
      const page = openPage();
      const [{ id }] = page.state.openings[0].items;
      page.post("items.mayWrite", { id, ask: true });
      (yield* nextSheet()).press("Save Changes");
      const draft = yield* page.call("drafts.open", {
        id,
        base: "a.txt",
        path: "",
        keepExistingData: true,
        exclusive: false,
      });
      const body = new Uint8Array(DRAFT_PART_SIZE).fill(65);
      const headers = { [DRAFT_KEY_HEADER]: page.state.draftPartsKey };
      const requests = [{ body }, { headers }, { headers, body: body.subarray(1) }, { headers, body }]
        .map((options) => startRequest(`/.htmltoapp/drafts/${draft}/5`, { method: "POST", ...options }));
      yield () => requests.every(({ ended }) => ended);
      assert.deepEqual(requests.map(({ status }) => status), [403, 400, 400, 200]);
      yield* page.call("drafts.edit", { draft, edits: [], close: true });
      assert(textOrNothing(home("Folder/a.txt")) === `first${"A".repeat(DRAFT_PART_SIZE)}`);
    },
  },

  "a picker starts in a well-known folder, and then where its id was last": {
    files,
    *play() {
      const page = openPage();
      const args = { multiple: false, folders: false, extensions: [], start: { id: "films", startIn: "videos" } };
      page.post("dialog.open", args);
      const first = yield* nextSheet();
      assert.equal(first.folder, home("Movies"));
      first.choose("Folder/a.txt");
      page.post("dialog.open", args);
      const second = yield* nextSheet();
      assert.equal(second.folder, home("Folder"));
      second.cancel();
    },
  },

  "a handle's stream replaces its file when it closes, once the user has allowed changes": {
    files,
    args: ["Folder"],
    *play() {
      const page = openPage();
      const [{ id, path }] = page.state.openings[0].items;
      const opening = { id, base: "a.txt", path: "", keepExistingData: true, exclusive: false };
      assert.deepEqual(yield* page.call("drafts.open", opening), { error: "denied" });
      page.post("items.mayWrite", { id, ask: true });
      const sheet = yield* nextSheet();
      assert.deepEqual(sheet.keys, { Return: "Save Changes", Escape: "Cancel" });
      sheet.press("Allow on Every Visit");

      const draft = yield* page.call("drafts.open", opening);
      yield* page.call("drafts.edit", { draft, edits: [{ at: 5, data: btoa("!") }], close: true });
      assert.deepEqual([namesIn(home("Folder")), textOrNothing(home("Folder/a.txt"))], [["a.txt"], "first!"]);

      const place = { relativePath: "a.txt", kind: "file" };
      const renewal = { path, ...place, seal: signatureOf("copy", place), write: false, ask: true };
      assert.equal(yield* page.call("handles.renew", renewal), "denied");
      yield* page.call("handles.keep", { id, key: "copy" });
      assert.deepEqual(yield* page.call("handles.renew", renewal), { id, key: "copy" });
      assert.equal(yield* page.call("handles.renew", { ...renewal, relativePath: "" }), "denied");
    },
  },
};
