/** What the user has opened in this window or drops on it, and the document that it stands for. */
import * as v from "valibot";
import type { Item } from "../../bridge/htmltoapp.d.ts";
import type { Location, Opening } from "../../bridge/protocol/calls.ts";
import { nameOf } from "../../common/paths.ts";
import { explained } from "../files/errors.ts";
import { resolve } from "../files/scope.ts";
import { LOCATION } from "../guards/arguments.ts";
import type { WebViewEvents } from "../shell/mod.ts";
import type { WindowContext } from "./context.ts";
import type { Title } from "./title.ts";

/** How many openings a page that is still loading can catch up on. */
const MAX_OPENINGS = 32;

export interface WindowItems {
  start(): void;
  open(items: Item[]): void;
  /** What was opened here last. */
  latest(): Item[];
  documentPath(): string | undefined;
  documentName(): string | undefined;
  events: Pick<WebViewEvents, "dragging" | "dropped">;
}

export function setUpItems({ app, request, shell, page, self }: WindowContext, title: Title): WindowItems {
  const { grants, windows } = app;
  let openings: Opening[] = [];
  let documentPath: string | undefined;

  const documentName = (): string | undefined => documentPath && nameOf(documentPath);

  function addOpening(items: Item[]): Opening {
    const opening = { serial: (openings.at(-1)?.serial ?? 0) + 1, items };
    openings = [...openings, opening].slice(-MAX_OPENINGS);
    page.setState({ openings });
    return opening;
  }

  function setDocumentPath(path: string | undefined): void {
    documentPath = path;
    shell.window.setRepresentedPath?.(path ?? "");
    if (windows.isPerDocument) title.setDocumentName(documentName() ?? "");
  }

  function represent(location: Location | null): void {
    const grant = location && grants.get(location.id);
    const place = grant && explained(nameOf(grant.path), () => resolve(grant, location));
    setDocumentPath(place?.diskPath);
    // A reload brings back the document that the window has now, as after Save As.
    if (windows.isPerDocument && request.kind !== "extra" && !place?.relativePath) {
      openings = place ? [{ serial: openings.at(-1)?.serial ?? 0, items: [grants.itemOf(place.grant.id)] }] : [];
      page.setState({ openings });
    }
  }

  page.setState({ openings });
  page.handle("window.setRepresentedItem", v.nullable(v.object(LOCATION)), represent);
  return {
    start(): void {
      const { items = [] } = request;
      if (items.length === 0) return;
      addOpening(items);
      if (windows.isPerDocument) setDocumentPath(grants.get(items[0].id).root);
    },
    open: (items) => page.emit("items.opened", addOpening(items)),
    latest: () => openings.at(-1)?.items ?? [],
    documentPath: () => documentPath,
    documentName,
    events: {
      dragging: (active) => page.emit("items.dragging", active),
      dropped(paths): void {
        if (paths.length && self().otherHost() === undefined) page.emit("items.dropped", app.opened.itemsAt(paths));
      },
    },
  };
}
