/** Finds the window for a document that has started in a tab, and asks the core for one where there is none. */
import * as v from "valibot";
import type { Arrival, Welcome } from "../../../bridge/browser/protocol.ts";
import { LIMITS } from "../../../bridge/protocol/limits.ts";
import { type AppManifest, originOf } from "../../../common/manifest/mod.ts";
import { tryStat } from "../../../common/system/file_io.ts";
import { isAppAddress } from "../../guards/addresses.ts";
import type { ApplicationEvents } from "../../shell/mod.ts";
import { doNothing } from "../app/absent.ts";
import type { Tabs } from "./mod.ts";
import { ArrivalSchema } from "./schemas.ts";
import type { Tab } from "./tab.ts";

export class Arrivals {
  constructor(
    private readonly manifest: AppManifest,
    private readonly tabs: Tabs,
    private readonly events: ApplicationEvents,
    private readonly paths: string[],
  ) {}

  answer(json: string): { status: number; text: string } {
    const parsed = v.safeParse(ArrivalSchema, json);
    if (!parsed.success || !isAppAddress(parsed.output.url, this.manifest)) {
      return { status: 400, text: "This is not what a page of the app sends" };
    }
    const arrival = parsed.output;
    const tab = this.#tabFor(arrival);
    if (!tab) return { status: 503, text: `At most ${LIMITS.windows} tabs can be open. Close some, then reload` };
    const welcome: Welcome = tab.welcome(arrival);
    return { status: 200, text: JSON.stringify(welcome) };
  }

  #tabFor(arrival: Arrival): Tab | undefined {
    const known = this.tabs.withKey(arrival.window);
    if (known?.isOpen) return known;
    this.tabs.isWelcoming = true;
    try {
      const opener = this.tabs.withKey(arrival.opener);
      if (opener?.isOpen) return this.#made(() => this.#openFrom(opener, arrival), { isPopup: true });
      return this.tabs.all.find((tab) => tab.stage === "waiting") ?? this.#made(() => this.#openEntry());
    } finally {
      this.tabs.isWelcoming = false;
    }
  }

  /** Returns the window that the core makes during `open`. A window whose tab has vanished is closed to make room. */
  #made(open: () => void, { isPopup = false } = {}): Tab | undefined {
    const before = this.tabs.all.filter((tab) => tab.isOpen);
    if (before.length >= LIMITS.windows) {
      const vanished = before.find((tab) => !tab.isConnected);
      if (!vanished) return undefined;
      vanished.close();
    }
    open();
    const made = this.tabs.all.find((tab) => tab.isOpen && !before.includes(tab));
    // The browser has placed it already.
    if (isPopup) made?.webViewEvents.featuresKnown({ isPopup: false });
    return made;
  }

  #openFrom(opener: Tab, { url }: Arrival): void {
    const how = { isUserGesture: true, isClick: false, isPost: false };
    opener.webViewEvents.openWindow({ url, origin: originOf(this.manifest), opener, download: doNothing, ...how });
  }

  /** Each new tab starts as the app did, with the items of the command line. */
  #openEntry(): void {
    const paths = this.paths.filter((path) => tryStat(path));
    if (this.manifest.window.mode === "per-document") return this.#openNextDocument(paths);
    this.#openEmpty();
    this.events.opened(paths);
  }

  #openNextDocument(paths: string[]): void {
    for (const path of paths) {
      const showing = this.tabs.all.filter((tab) => tab.isOpen && tab.representedPath === Deno.realPathSync(path));
      if (showing.some((tab) => tab.stage !== "left")) continue;
      for (const tab of showing) tab.close();
      return this.events.opened([path]);
    }
    this.#openEmpty();
  }

  #openEmpty(): void {
    const other = this.tabs.all.find((tab) => tab.isOpen);
    if (other) other.windowEvents.newTabRequested();
    else this.events.reopened();
  }
}
