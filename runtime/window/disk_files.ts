/** Answers the file input through which a page gets a `File` that stays on disk. */
import * as v from "valibot";
import { GESTURE_EVENT } from "../../bridge/protocol/handle_calls.ts";
import { LOCATION, Nothing } from "../guards/arguments.ts";
import type { WindowContext } from "./context.ts";

/** The only script that the runtime has a page run. Nothing in it varies. */
const GESTURE_SCRIPT = `void dispatchEvent(new Event("${GESTURE_EVENT}"))`;

export interface DiskFiles {
  /** The answer to a file input that has just opened, if it is the page script's own. */
  takePath(): string | undefined;
}

export function setUpDiskFiles({ app: { worker }, shell, page, self }: WindowContext): DiskFiles {
  let request: { path: string; stage: "prepared" | "opening" | "answered" } | undefined;
  let documentCount = 0;

  page.handleLater("diskFile.prepare", v.object(LOCATION), (location, reply) => {
    const askingDocument = documentCount;
    worker.call("exposeDiskFile", location, (path) => {
      if (path instanceof Error) return reply(path);
      if (askingDocument !== documentCount) return reply();
      request = { path, stage: "prepared" };
      shell.webView.runInUserGesture(GESTURE_SCRIPT, () => reply());
    });
  });
  page.handle("diskFile.opening", Nothing, () => {
    if (request?.stage === "prepared") request.stage = "opening";
  });
  page.handle("diskFile.opened", Nothing, () => {
    const wasAnswered = request?.stage === "answered";
    request = undefined;
    return wasAnswered;
  });
  page.onDocumentGone(() => {
    documentCount++;
    request = undefined;
  });

  return {
    takePath(): string | undefined {
      if (request?.stage !== "opening" || self().otherHost() !== undefined) return undefined;
      request.stage = "answered";
      return request.path;
    },
  };
}
