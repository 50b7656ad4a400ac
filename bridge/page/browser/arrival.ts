/** Tells the shell which tab a document is in, and gets what the bridge starts with. */
import { type Arrival, PATHS, TAB_NAME_PREFIX, type Welcome } from "../../browser/protocol.ts";
import { currentState } from "./tab_state.ts";

/**
 * Holds the window's key in `sessionStorage`, but only between two documents: a duplicated tab copies that storage, and
 * must be a new window.
 */
const STORAGE_KEY = "htmltoapp-window";
/** The global property that holds this window's key, for the tabs that the page opens. */
const WINDOW_KEY = Symbol.for("htmltoapp.window");

function openerKey(): string | undefined {
  try {
    return opener?.top[WINDOW_KEY];
  } catch {
    // The opener is another site's page.
    return undefined;
  }
}

function takeWindowKey(): string | undefined {
  if (self.name.startsWith(TAB_NAME_PREFIX)) {
    const key = self.name.slice(TAB_NAME_PREFIX.length);
    self.name = "";
    return key;
  }
  const kept = sessionStorage.getItem(STORAGE_KEY);
  sessionStorage.removeItem(STORAGE_KEY);
  return kept ?? undefined;
}

export function keepWindowForNextDocument(key: string): void {
  try {
    sessionStorage.setItem(STORAGE_KEY, key);
  } catch {
    // The page has filled its storage. The next document gets a new window.
  }
}

/** The request is synchronous, since the page's first script must find the bridge complete. */
export function arrive(): Welcome {
  const arrival: Arrival = { url: location.href, state: currentState(), window: takeWindowKey(), opener: openerKey() };
  const request = new XMLHttpRequest();
  request.open("POST", PATHS.arrival, false);
  request.send(JSON.stringify(arrival));
  if (request.status !== 200) throw new Error(`This page has no HTMLtoApp. ${request.responseText}`);
  const welcome: Welcome = JSON.parse(request.responseText);
  Object.defineProperty(self, WINDOW_KEY, { value: welcome.window });
  return welcome;
}
