/** WebAppFind's protocol: an opened file arrives as a `view` message, and a `save` message writes it back. */
import type { WebAppFindMode } from "../../../common/manifest/mod.ts";
import type { Dialogs, FileBridge, Item } from "../../htmltoapp.d.ts";
import type { BridgeError } from "../../protocol/messages.ts";
import { invalid } from "../channel.ts";
import { bytesOf } from "./content.ts";

interface ViewedFile {
  item: Item;
  encoding?: string;
}

interface Services {
  fs: FileBridge;
  dialog: Dialogs;
}

/**
 * WebAppFind's guide reads the fields from `data`, and its demos from `data.webappfind`. `postMessage` would copy the
 * content, and drop the `data` of binary content.
 */
function send(fields: object): void {
  dispatchEvent(new MessageEvent("message", { data: { ...fields, webappfind: fields }, origin, source: window }));
}

/** The guide takes binary content for a list of bytes. The demos look for that list in `content.data`. */
function binaryContent(bytes: Uint8Array): Uint8Array {
  return Object.defineProperty(bytes, "data", { value: bytes.subarray() });
}

function isByte(value: unknown): boolean {
  return Number.isInteger(value) && value as number >= 0 && value as number <= 255;
}

async function bytesToSave(content: unknown): Promise<Uint8Array> {
  if (content instanceof Blob) return new Uint8Array(await content.arrayBuffer());
  const list = Object(content).data ?? content;
  const bytes = Array.isArray(list) && list.every(isByte) ? Uint8Array.from(list) : bytesOf(list);
  if (!bytes) throw invalid("The content of a save message must be a string, a list of bytes, a typed array or a Blob");
  return bytes;
}

/** Returns the listener for items that are opened later. */
export function provideWebAppFind(
  mode: WebAppFindMode,
  { fs, dialog }: Services,
  launchItems: Item[],
): (items: Item[]) => void {
  const viewed = new Map<unknown, ViewedFile>();
  let latest: Item | undefined = launchItems[launchItems.length - 1];
  let queue: Promise<unknown> = new Promise((resolve) => addEventListener("load", () => setTimeout(resolve)));

  /** WebAppFind has no message for a failure, and its pages throw at one that they do not know. So the user is told. */
  function enqueue(failure: string, work: () => Promise<void> | void): void {
    queue = queue.then(work).catch((error) => dialog.message({ title: failure, message: error.message }))
      .catch(reportError);
  }

  async function view(item: Item): Promise<void> {
    if (mode === "binary") {
      const { bytes } = await fs.readBytes(item);
      viewed.set(item.id, { item });
      send({ type: "view", pathID: item.id, content: binaryContent(bytes) });
    } else {
      const { text, encoding } = await fs.readText(item);
      viewed.set(item.id, { item, encoding });
      send({ type: "view", pathID: item.id, content: text });
    }
  }

  /** False if the user cancels. */
  async function saveText(file: ViewedFile, text: string): Promise<boolean> {
    try {
      await fs.writeText(file.item, text, null, { encoding: file.encoding });
    } catch (error) {
      if ((error as BridgeError).code !== "encoding") throw error;
      const title = `"${file.item.name}" is in ${file.encoding}, which lacks some of these characters.`;
      if (await dialog.message({ title, buttons: ["Save as UTF-8", "Cancel"] }) !== 0) return false;
      await fs.writeText(file.item, text);
      file.encoding = undefined;
    }
    return true;
  }

  async function save(pathID: unknown, content: unknown): Promise<void> {
    const file = viewed.get(pathID);
    if (!file) throw invalid("The pathID of a save message must be that of a view message. Open the file first");
    if (typeof content !== "string") await fs.writeBytes(file.item, await bytesToSave(content));
    else if (!await saveText(file, content)) return;
    send({ type: "save-end", pathID });
  }

  function sendDirectoryPath(): void {
    if (!latest) return;
    send({ directoryPath: latest.isDirectory ? latest.path : latest.path.replace(/\/[^/]*$/, "") || "/" });
  }

  function open(items: Item[]): void {
    latest = items[items.length - 1];
    for (const item of items) {
      if (!item.isDirectory) enqueue(`"${item.name}" could not be opened.`, () => view(item));
    }
  }

  addEventListener("message", (event) => {
    // A frame or another window is its own source, whatever its origin.
    if (event.source !== window || event.origin !== origin) return;
    const isAddressed = event.data?.webappfind !== undefined;
    const { type, command, pathID, content } = Object(isAddressed ? event.data.webappfind : event.data);
    // A bare `save` without a pathID is some other message of the page's.
    if (type === "save" && (isAddressed || pathID !== undefined)) {
      enqueue("The file could not be saved.", () => save(pathID, content));
    }
    if (isAddressed && command === "directoryPath") enqueue("The folder is unknown.", sendDirectoryPath);
  });
  open(launchItems);
  return open;
}
