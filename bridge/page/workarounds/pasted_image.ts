/**
 * A pasted image. WebKitGTK keeps it out of the `paste` event, as it does dropped files. The shell hands it over while
 * the event waits, so that the event stays the webview's own and its default action still follows. See
 * https://bugs.webkit.org/show_bug.cgi?id=218519
 */
import { PASTED_IMAGE_SEPARATOR } from "../../protocol/pasted_image.ts";
import type { Channel } from "../channel.ts";
import type { Frame, FramePatch } from "../frame.ts";

/** What browsers put on the clipboard beside an image. With anything else, the user has copied text or a page's data. */
const TYPES_BESIDE_IMAGE = ["text/html", "text/uri-list"];
const MIDDLE_BUTTON = 1;

function imageFile(frame: Frame, answer: string): File {
  const [type, base64] = answer.split(PASTED_IMAGE_SEPARATOR);
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < binary.length; index++) bytes[index] = binary.charCodeAt(index);
  return new frame.File([bytes], type.replace("/", "."), { type });
}

function transferWith(frame: Frame, original: DataTransfer, image: File): DataTransfer {
  const transfer = new frame.DataTransfer();
  for (const type of original.types) transfer.setData(type, original.getData(type));
  transfer.items.add(image);
  return Object.defineProperty(transfer, "types", { value: Object.freeze([...original.types, "Files"]) });
}

export function providePastedImage(channel: Channel): FramePatch {
  const { pasteQuestion } = channel.state;
  if (pasteQuestion === undefined) return () => {};
  // Saved before the page's scripts can replace it.
  const askForImage = prompt.bind(self, pasteQuestion);
  /** The middle button pastes the selection, which is another clipboard. */
  let isMiddleClick = false;

  function noteMiddleClick(event: MouseEvent): void {
    if (event.button !== MIDDLE_BUTTON) return;
    isMiddleClick = true;
    setTimeout(() => isMiddleClick = false);
  }

  function addImage(frame: Frame, event: ClipboardEvent): void {
    const original = event.clipboardData;
    if (!event.isTrusted || !original || isMiddleClick || original.files.length > 0) return;
    if (!original.types.every((type) => TYPES_BESIDE_IMAGE.includes(type))) return;
    const answer = askForImage();
    if (!answer) return;
    Object.defineProperty(event, "clipboardData", { value: transferWith(frame, original, imageFile(frame, answer)) });
  }

  return (frame) => {
    frame.addEventListener("pointerdown", noteMiddleClick, true);
    frame.addEventListener("pointerup", noteMiddleClick, true);
    frame.addEventListener("paste", (event) => addImage(frame, event), true);
  };
}
