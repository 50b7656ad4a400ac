/** The worker that writes for `private_writing.ts`. Before Safari 26, only a worker can change a private file. */
import { fromBase64 } from "../../files/content.ts";
import type { Frame } from "../../frame.ts";
import { answerRequests } from "../port_calls.ts";
import { privateFileAt } from "../private_handles.ts";
import type { PrivateWrite } from "../private_writing.ts";

/** Before Safari 16.4, all but `write` give promises. */
interface AccessHandle {
  write(bytes: Uint8Array, options: { at: number }): number;
  getSize(): number | Promise<number>;
  truncate(size: number): void | Promise<void>;
  flush(): void | Promise<void>;
  close(): void | Promise<void>;
}

async function openFile(names: string[]): Promise<AccessHandle> {
  const file = await privateFileAt(self as Frame, names);
  return await (file as unknown as { createSyncAccessHandle(): Promise<AccessHandle> }).createSyncAccessHandle();
}

async function write({ names, edits }: PrivateWrite): Promise<void> {
  const file = await openFile(names);
  try {
    for (const edit of edits) {
      if ("size" in edit) {
        await file.truncate(edit.size);
        continue;
      }
      if (edit.at > await file.getSize()) await file.truncate(edit.at);
      const bytes = fromBase64(edit.data);
      if (file.write(bytes, { at: edit.at }) < bytes.length) {
        throw new DOMException("Only a part of the content fitted", "QuotaExceededError");
      }
    }
    await file.flush();
  } finally {
    await file.close();
  }
}

export function servePrivateWrites(): void {
  // A file has one access handle at a time.
  let lastWrite = Promise.resolve();
  answerRequests(self, (request: PrivateWrite) => {
    const written = lastWrite.then(() => write(request));
    lastWrite = written.catch(() => {});
    return written;
  });
}
