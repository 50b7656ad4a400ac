import assert from "node:assert/strict";
import { signatureOf } from "../../../bridge/protocol/handle_signature.ts";
import { namesIn, textOrNothing } from "../../support/files.ts";
import { fileUrl, home } from "../host/helpers.ts";
import { choose, mainMenu, menuItem, titlesOf } from "../host/menus.ts";
import { send } from "../host/objc.ts";
import { tellApplicationDelegate, workspace } from "../stand_ins/appkit.ts";
import { nextSheet } from "../stand_ins/panels.ts";
import { drag } from "../stand_ins/web_delegates.ts";
import { openPage } from "../stand_ins/web_messages.ts";
import { startRequest } from "../stand_ins/web_requests.ts";
import { web } from "../stand_ins/webkit.ts";

const files = { "ação #1.md": "first", "Folder/b.md": "0123456789".repeat(200_000) };
const manifest = { role: "editor", files: ["md"], folders: true, urlScheme: ["scene"] };
const open = (...urls) => tellApplicationDelegate("application:openURLs:", urls);
const link = (address) => send("NSURL", "URLWithString:", address);
const names = (items) => items.map(({ name }) => name);
const at = ({ id }, path = "") => ({ id, base: "", path });

export default {
  "documents and links that launch the app, and later ones": {
    files,
    manifest,
    beforeLaunch: () => open(fileUrl("ação #1.md"), link("scene://first")),
    *play() {
      const page = openPage();
      assert.deepEqual(page.state.openings.map(({ items }) => names(items)), [["ação #1.md"]]);
      assert.deepEqual([page.heard("items.opened"), yield* page.call("links.take")], [[], ["scene://first"]]);

      open(fileUrl("Folder"));
      assert.deepEqual(page.heard("items.opened").map(({ items: [item] }) => [item.path, item.kind]), [[
        home("Folder"),
        "directory",
      ]]);
      const recent = () => titlesOf(send(menuItem(mainMenu(), "File", "Open Recent"), "submenu"));
      yield () => recent().length === 4;
      assert.deepEqual(recent(), ["Folder", "ação #1.md", "-", "Clear Menu"]);
      choose(mainMenu(), "File", "Open Recent", "ação #1.md");
      assert.deepEqual(names(page.heard("items.opened")[1].items), ["ação #1.md"]);
    },
  },

  "the Worker reads, serves and writes an opened item": {
    patient: true,
    files,
    manifest,
    args: ["Folder"],
    *play() {
      const page = openPage();
      const [folder] = page.state.openings[0].items;
      assert.equal((yield* page.call("fs.stat", at(folder, "b.md"))).size, 2_000_000);
      const whole = startRequest(`${folder.baseURL}b.md`);
      const stopped = startRequest(`${folder.baseURL}b.md`);
      stopped.stop();
      yield () => whole.freed;
      assert.deepEqual([String(whole.body()) === files["Folder/b.md"], whole.headers["content-security-policy"]], [
        true,
        "sandbox",
      ]);

      const content = { parts: 0, last: "new" };
      yield* page.call("fs.writeText", {
        ...at(folder, "b.md"),
        content,
        encoding: "utf-8",
        atomic: true,
        createIntermediates: false,
      });
      // Extended attributes, which hold Finder's tags, and the access list.
      assert.deepEqual([textOrNothing(home("Folder/b.md")), textOrNothing(home("copyfile.log"))], [
        "new",
        `${home("Folder/b.md")} 0 (nil) 5\n`,
      ]);
      yield* page.call("app.reveal", at(folder, "b.md"));
      assert.deepEqual(workspace.revealed, [home("Folder/b.md")]);

      yield* page.call("fs.watch", { ...at(folder), watch: 1 });
      Deno.writeTextFileSync(home("Folder/c.md"), "");
      yield () => page.heard("fs.changed").some(({ change }) => change.name === "c.md");
    },
  },

  "File > Open, and the page's own open and save panels": {
    files,
    manifest,
    *play() {
      const page = openPage();
      choose(mainMenu(), "File", "Open…");
      const panel = yield* nextSheet();
      assert.deepEqual([panel.canChooseFiles, panel.canChooseDirectories, panel.allowsMultipleSelection, panel.types], [
        true,
        true,
        true,
        ["md"],
      ]);
      panel.choose("Folder", "ação #1.md");
      assert.deepEqual(names(page.heard("items.opened")[0].items), ["Folder", "ação #1.md"]);

      const cancelled = page.post("dialog.open", { multiple: false, folders: true, extensions: [] });
      const folders = yield* nextSheet();
      assert.deepEqual([folders.canChooseFiles, folders.canChooseDirectories, folders.types], [false, true, undefined]);
      folders.cancel();
      assert.deepEqual(cancelled.reply.result, []);

      // AppKit can let a file through though it was told to allow only folders.
      const chosen = page.post("dialog.open", { multiple: true, folders: true, extensions: [] });
      (yield* nextSheet()).choose("Folder", "ação #1.md");
      assert.deepEqual(names(chosen.reply.result), ["Folder"]);

      const saved = page.post("dialog.save", { suggestedName: "Draft", extensions: [".md"] });
      const save = yield* nextSheet();
      assert.deepEqual([save.name, save.types], ["Draft.md", ["md"]]);
      save.choose("Folder/New.md");
      assert.equal(saved.reply.result.path, home("Folder/New.md"));
    },
  },

  "a viewer asks before it writes, and http.fetch is refused a host that was not allowed": {
    files,
    args: ["ação #1.md"],
    *play() {
      const page = openPage();
      const [file] = page.state.openings[0].items;
      const writing = { ...at(file), content: { parts: 0, last: "AP8=" }, atomic: true, createIntermediates: false };
      assert.deepEqual(yield* page.call("fs.writeData", writing), { error: "read-only" });
      page.post("items.mayWrite", { id: file.id, ask: true });
      (yield* nextSheet()).press("Save Changes");
      yield* page.call("fs.writeData", writing);
      assert.equal((yield* page.call("fs.readData", { ...at(file), asText: false })).content.first, "AP8=");

      const [{ id }] = yield* page.call("recent.list");
      assert.equal((yield* page.call("recent.open", id)).id, file.id);
      yield* page.call("recent.clear");
      assert.deepEqual(yield* page.call("recent.list"), []);
      const request = { request: 1, url: "https://example.invalid/", method: "GET", headers: [], redirect: "follow" };
      assert.deepEqual(yield* page.call("http.fetch", request), { error: "denied" });
    },
  },

  "files dropped from another app become items, and the page still gets the drop": {
    files,
    *play() {
      const page = openPage();
      const view = web.view.object;
      const urls = () => [fileUrl("Folder"), link("https://example.com/")];
      assert.equal(send(view, "draggingUpdated:", drag(urls())), 1);
      assert.equal(send(view, "draggingUpdated:", drag(urls().slice(1))), 0);
      assert(send(view, "performDragOperation:", drag(urls(), { fromThisApp: true })));
      assert(send(view, "performDragOperation:", drag(urls())));
      yield;
      assert.deepEqual([page.heard("items.dropped").map(names), web.view.sawDrop], [[["Folder"]], true]);
    },
  },

  "a dropped folder has what its handle needs: a listing, and a key that renews its copies": {
    files,
    *play() {
      const page = openPage();
      assert(send(web.view.object, "performDragOperation:", drag([fileUrl("Folder")])));
      yield;
      const [[{ id, path, kind }]] = page.heard("items.dropped");
      const { rows } = yield* page.call("fs.list", { id, base: "", path: "" });
      assert.equal(rows.length, namesIn(path).length);
      yield* page.call("handles.keep", { id, key: "dropped" });
      const copy = {
        path,
        relativePath: "",
        kind,
        seal: signatureOf("dropped", { relativePath: "", kind: "directory" }),
      };
      assert.deepEqual(yield* page.call("handles.renew", { ...copy, write: false, ask: false }), {
        id,
        key: "dropped",
      });
    },
  },
};
