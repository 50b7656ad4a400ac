/** Remembers what the app's own page says was clicked, until the webview comes to act on it. */
import * as v from "valibot";
import type { Gesture } from "../../../bridge/protocol/calls.ts";
import { Label } from "../../guards/arguments.ts";
import type { WindowContext } from "../context.ts";

/** How long a click is remembered. The page may have cancelled it, so that nothing follows. */
const LIFETIME_MS = 5000;
/** A page may click several download links in one go. */
const MAX_WAITING = 64;

const GestureSchema = v.object({
  link: v.optional(v.object({ url: v.string(), download: v.nullable(Label), leavesPage: v.boolean() })),
  form: v.optional(v.object({ url: v.string() })),
  fileInput: v.optional(v.object({ accept: Label, folders: v.boolean() })),
});

const withoutQuery = (url: string): string => url.replace(/[?#].*/, "");

export interface Gestures {
  takeLink(url: string): Gesture["link"];
  /** Like `takeLink`, but keeps the click for the window that the link opens. */
  findLink(url: string): Gesture["link"];
  /** Whether a link or a form of the app's own leads to this address. */
  takeOpening(url: string): boolean;
  takeFileInput(): Gesture["fileInput"];
}

export function setUpGestures({ page }: WindowContext): Gestures {
  let waiting: (Gesture & { at: number })[] = [];
  page.handle("page.gesture", GestureSchema, (gesture) => {
    waiting = [...waiting.slice(-MAX_WAITING), { ...gesture, at: performance.now() }];
  });

  function find(matches: (gesture: Gesture) => boolean): Gesture | undefined {
    return waiting.findLast((each) => matches(each) && performance.now() - each.at < LIFETIME_MS);
  }

  function take(matches: (gesture: Gesture) => boolean): Gesture | undefined {
    const found = find(matches);
    waiting = waiting.filter((each) => !matches(each));
    return found;
  }

  /** A form's fields may have become its address's query. */
  function leadsTo(url: string, { link, form }: Gesture): boolean {
    return link?.url === url || (form !== undefined && withoutQuery(form.url) === withoutQuery(url));
  }

  return {
    findLink: (url) => find(({ link }) => link?.url === url)?.link,
    takeOpening: (url) => take((gesture) => leadsTo(url, gesture)) !== undefined,
    takeLink: (url) => take(({ link }) => link?.url === url)?.link,
    takeFileInput: () => take(({ fileInput }) => fileInput !== undefined)?.fileInput,
  };
}
