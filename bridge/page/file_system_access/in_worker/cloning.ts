/** Makes handles of the copies that a worker receives. Until the first comes, the worker sends and exposes nothing. */
import type { Frame } from "../../frame.ts";
import { exposeClasses } from "../classes.ts";
import { type Adopt, restoreHandles, wrapGetter, wrapIndexedDbGetters } from "../restoring.ts";
import { HANDLES_FOLLOW, onLinkRequest, onNewWorker } from "../worker_messages.ts";
import { WritableFile } from "../writable.ts";
import { adoptHandle, DirectoryHandle, FileHandle, Handle } from "./handles.ts";
import { isLinked, openLink, requestLink } from "./link.ts";

const CLASSES = {
  FileSystemHandle: Handle,
  FileSystemFileHandle: FileHandle,
  FileSystemDirectoryHandle: DirectoryHandle,
  FileSystemWritableFileStream: WritableFile,
};

export function receiveHandles(scope: Frame): void {
  const restore = (value: unknown): unknown => restoreHandles(value, adopt, { isExpected: isLinked() });
  const adopt: Adopt = (object, copy) => {
    prepare();
    adoptHandle(object, copy);
  };

  function prepare(): void {
    if (isLinked()) return;
    openLink();
    exposeClasses(scope, CLASSES);
    // Safari has `structuredClone` from version 15.4.
    if (!scope.structuredClone) return;
    scope.structuredClone = new Proxy(scope.structuredClone, {
      apply: (clone, _, args) => restore(Reflect.apply(clone, scope, args)),
    });
  }

  wrapIndexedDbGetters(scope, restore);
  wrapGetter(scope.MessageEvent.prototype, "data", (value, event) => event.isTrusted ? restore(value) : value);
  // This listens in the capture phase, since imported modules may have added their listeners already.
  scope.addEventListener("message", (event) => {
    if (event.data !== HANDLES_FOLLOW) return;
    event.stopImmediatePropagation();
    prepare();
  }, true);
  // A worker can start workers from Safari 15.5.
  if (scope.Worker) onNewWorker(scope, (worker) => onLinkRequest(worker, requestLink));
}
