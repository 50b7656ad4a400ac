/** Files, folders and links that arrive from outside. */
import type { Api, Item, Recent } from "../../htmltoapp.d.ts";
import type { Opening } from "../../protocol/calls.ts";
import type { PageState } from "../../protocol/messages.ts";
import type { Channel } from "../channel.ts";
import { dispatch } from "../listeners.ts";

function latest({ openings }: PageState): Opening {
  return openings[openings.length - 1] ?? { serial: 0, items: [] };
}

export function launchItemsOf(state: PageState): Item[] {
  return latest(state).items;
}

/** Nothing arrives before the page has loaded: it would miss an event, or find the same items twice. */
export function relayOpenedItems(
  channel: Channel,
  api: Pick<Api, "launchItems" | "runtime">,
  onOpened: (items: Item[]) => void,
): void {
  const loaded = new Promise<void>((resolve) => addEventListener("load", () => setTimeout(resolve), { once: true }));
  let { serial: seen } = latest(channel.state);

  async function open({ serial, items }: Opening): Promise<void> {
    await loaded;
    if (serial <= seen) return;
    seen = serial;
    api.launchItems = items;
    dispatch("htmltoapp-open", { items, replaceExisting: true });
    onOpened(items);
  }

  async function takeLinks(): Promise<void> {
    await loaded;
    for (const url of await channel.call("links.take", null)) dispatch("htmltoapp-url", { url });
  }

  loaded.then(() => dispatch("htmltoapp-runtime", { ...channel.state.runtime }));
  channel.on("items.opened", open);
  channel.onCatchUp(() => channel.state.openings.forEach(open));
  channel.on("links.waiting", takeLinks);
}

export function recentApi({ call }: Channel): Recent {
  return {
    list: () => call("recent.list", null),
    open: (id) => call("recent.open", id),
    clear: () => call("recent.clear", null),
  };
}
