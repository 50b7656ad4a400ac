// @ts-check
/// <reference path="./htmltoapp.d.ts" />

const { app, dialog, fs, menu, windows } = HTMLtoApp;
const editor = /** @type {HTMLTextAreaElement} */ (document.querySelector("textarea"));
/** As `files` in htmltoapp.json. */
const extensions = ["txt", "md"];

/**
 * @type {{
 *   item?: import("./htmltoapp.d.ts").Item, encoding?: string, version?: string, lineEnd: string, saved: string
 * }}
 */
let current = { lineEnd: "\n", saved: "" };

const isEdited = () => editor.value !== current.saved;

/** @param {import("./htmltoapp.d.ts").Entry} entry */
const versionOf = ({ modified, size }) => `${modified} ${size}`;

function showState() {
  HTMLtoApp.setWindowTitle(`${current.item?.name ?? "Untitled"} - ${app.name}`);
  HTMLtoApp.window.setDocumentEdited(isEdited());
}

/** @param {import("./htmltoapp.d.ts").Item} item */
async function load(item) {
  const content = await fs.readText(item);
  const { text, encoding } = content;
  // A text area turns every line end into \n, so the file's own kind is kept for saving.
  editor.value = text;
  const lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
  current = { item, encoding, version: versionOf(content), lineEnd, saved: editor.value };
  showState();
}

/**
 * Asks if another program has changed the file since this window read or wrote it.
 * @param {import("./htmltoapp.d.ts").Item} item
 */
async function mayReplace(item) {
  // A file that has gone is written anew, and any other trouble shows when it is.
  const entry = await fs.stat(item).catch(() => undefined);
  if (!entry || versionOf(entry) === current.version) return true;
  const title = `Another program has changed ${item.name}.`;
  const message = "Saving replaces those changes. To keep both, use Save As.";
  return await dialog.message({ title, message, buttons: ["Cancel", "Save Anyway"] }) === 1;
}

/**
 * False if the user cancels.
 * @param {import("./htmltoapp.d.ts").Item | undefined} known Without it, the user chooses a file.
 */
async function save(known) {
  const item = known ?? await dialog.save({ suggestedName: current.item?.name ?? "Untitled.txt", extensions });
  if (!item || (known && !await mayReplace(known))) return false;
  const saved = editor.value;
  const encoding = known && current.encoding;
  const written = await fs.writeText(item, saved.replaceAll("\n", current.lineEnd), null, { encoding });
  current = { ...current, item, encoding, version: versionOf(written), saved };
  HTMLtoApp.window.setRepresentedItem(item);
  showState();
  return true;
}

let lastSave = Promise.resolve(true);

/**
 * One save at a time, so that none takes the one before it for another program's.
 * @param {() => Promise<boolean>} next
 */
function inTurn(next) {
  lastSave = lastSave.then(next, next);
  return lastSave;
}

/** @type {Record<string, () => Promise<boolean>>} */
const commands = {
  save: () => inTurn(() => save(current.item)),
  saveAs: () => inTurn(() => save(undefined)),
};

/** @param {Error} error */
function report({ message }) {
  dialog.message({ title: "That did not work", message });
  return false;
}

menu.set([
  { role: "appMenu" },
  {
    title: "File",
    submenu: [
      { role: "newWindow", title: "New" },
      { role: "open" },
      { role: "openRecent" },
      { type: "separator" },
      { id: "save", title: "Save", accelerator: "CmdOrCtrl+S" },
      { id: "saveAs", title: "Save As…", accelerator: "CmdOrCtrl+Shift+S" },
      { type: "separator" },
      { role: "close" },
    ],
  },
  { role: "editMenu" },
  { role: "viewMenu" },
  { role: "windowMenu" },
  { role: "helpMenu" },
]);
menu.onItemClick(({ id = "" }) => commands[id]?.().catch(report));
editor.addEventListener("input", showState);
HTMLtoApp.window.onSaveRequested(() => commands.save().catch(report));

addEventListener("htmltoapp-drop", ({ detail }) => {
  for (const item of detail.items) windows.openItem(item);
});
// Otherwise a text area on macOS takes a dropped file's path for text.
for (const type of /** @type {const} */ (["dragover", "drop"])) {
  addEventListener(type, (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
}

// Each document gets a window of its own, since htmltoapp.json says "per-document".
const [opened] = HTMLtoApp.launchItems;
if (opened) load(opened).catch(report);
else showState();
