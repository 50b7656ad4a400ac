/** The window's title. Another site is always named by its host, ahead of anything that it says about itself. */
import { clipped, ClippedText } from "../guards/arguments.ts";
import type { WebViewEvents } from "../shell/mod.ts";
import type { WindowContext } from "./context.ts";

export interface Title {
  start(): void;
  current(): string;
  /** Call when the site or the document has changed. */
  update(): void;
  setDocumentName(name: string): void;
  events: Pick<WebViewEvents, "titleChanged">;
}

export function setUpTitle({ app: { manifest }, request, shell, page, self }: WindowContext): Title {
  const followsPage = request.kind !== "main" || manifest.window.followTitle;
  let given = request.title ?? "";
  let pageTitle = "";
  let documentName = "";

  function current(): string {
    const host = self().otherHost();
    if (host !== undefined) return [host || "Another site", pageTitle].filter(Boolean).join(" — ");
    return given || (followsPage && pageTitle) || documentName || manifest.name;
  }

  function update(): void {
    shell.window.setTitle(current());
  }

  page.handle("window.setTitle", ClippedText, (title) => {
    given = title;
    update();
  });
  return {
    start: update,
    current,
    update,
    setDocumentName(name): void {
      documentName = name;
      update();
    },
    events: {
      titleChanged(title): void {
        pageTitle = clipped(title);
        update();
      },
    },
  };
}
