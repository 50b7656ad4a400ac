/**
 * The script that the runtime puts before a site's worker scripts. It also runs alone, as the worker that writes
 * private files.
 */
import { PRIVATE_WRITER_NAME } from "../protocol/handle_calls.ts";
import { receiveHandles } from "./file_system_access/in_worker/cloning.ts";
import { servePrivateWrites } from "./file_system_access/in_worker/private_writer.ts";
import type { Frame } from "./frame.ts";

// A page may load a worker's file as a script of its own, out of a cache.
if ("DedicatedWorkerGlobalScope" in self) {
  if (self.name === PRIVATE_WRITER_NAME) servePrivateWrites();
  else receiveHandles(self as Frame);
}
