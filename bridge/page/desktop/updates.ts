import type { UpdateProgress, Updates } from "../../htmltoapp.d.ts";
import type { Channel } from "../channel.ts";
import { Listeners } from "../listeners.ts";

export function updatesApi(channel: Channel): Updates {
  const listeners = new Listeners<[UpdateProgress]>();
  channel.on("updates.progress", (progress) => listeners.tell(progress));
  return {
    check: () => channel.call("updates.check", null),
    install: (options) => channel.call("updates.install", { relaunch: options?.relaunch ?? true }),
    onProgress: listeners.add,
  };
}
