/** Where a back end's process starts, on its main thread and again in its Worker. It is bundled apart from the runtime. */
import { hostBackend } from "./host.ts";
import { supervise } from "./supervisor.ts";

if ("WorkerGlobalScope" in globalThis) hostBackend();
else await supervise(import.meta.url);
