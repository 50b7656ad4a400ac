/** V8's code cache, which spares later launches the parsing of the runtime. */
import { eventLoopTurn } from "../../common/system/event_loop.ts";

/**
 * Deno saves it, in the user's cache folder, in a turn of its event loop. This is the only turn that a native shell's
 * main thread takes. Nothing slow may be awaited: after half a second of turns, stock Deno listens for SIGUSR1.
 */
export async function saveCodeCache(): Promise<void> {
  await eventLoopTurn();
}
