/** One of several copies of an app. When its input ends, it saves its letter in a folder's files in every way. */
import { Store } from "../../../runtime/app/store.ts";
import { Draft } from "../../../runtime/files/draft.ts";
import { APP_ID, openItem, useHome } from "../file_bridge.ts";

const [folder, letter, home] = Deno.args;
useHome(home);
const text = letter.repeat(20_000);
const call = openItem(folder);
const store = new Store(folder, { after: () => () => {} });

function openDraft() {
  const draft = new Draft({ diskPath: `${folder}/draft.txt`, slot: 0 }, { appId: APP_ID, copyAttributes() {} });
  draft.create({ keepExistingData: false });
  draft.write(0, new TextEncoder().encode(text));
  return draft;
}

const draft = openDraft();
console.log("ready");
Deno.stdin.readSync(new Uint8Array(1));
draft.replaceTarget();
for (let count = 0; count < 100; count++) call("writeText", { path: "file.txt", text });
for (let count = 0; count < 500; count++) {
  store.save("stored", () => text);
  store.flush();
}
