/** The app's capabilities: what there is one of, however many windows are open. `window/mod.ts` has a window's. */
import type { MenuEntry } from "../shell/mod.ts";
import { type Backend, setUpBackend } from "../backend/app/mod.ts";
import type { AppContext } from "./context.ts";
import { setUpCookies } from "./network/cookies.ts";
import { setUpDevelopment } from "./development.ts";
import { setUpDockMenu } from "./menus/dock_menu.ts";
import { RunningDownloads } from "./files/downloads.ts";
import { setUpDraftParts } from "./files/draft_parts.ts";
import { type ExternalLinks, setUpExternalLinks } from "./external_links.ts";
import { setUpFilePermissions } from "./files/permissions.ts";
import { setUpFiles } from "./files/fs.ts";
import { type ForeignDocuments, setUpForeignDocuments } from "./foreign_documents.ts";
import { setUpHttpOrigin } from "./network/http_origin.ts";
import { setUpLocation } from "./location.ts";
import { type MainMenu, setUpMainMenu } from "./menus/main_menu.ts";
import { type MediaServer, setUpMediaServer } from "./network/media_server.ts";
import { setUpMenuBarItem } from "./menus/menu_bar.ts";
import { setUpNetwork } from "./network/allowed_hosts.ts";
import { setUpNotifications } from "./notifications.ts";
import { type OpenedItems, setUpOpenedItems } from "./files/opened_items.ts";
import { type ProtocolRelativeLoads, setUpProtocolRelativeLoads } from "./network/protocol_relative.ts";
import { PickerFolders } from "./files/picker_folders.ts";
import { type Presence, setUpPresence } from "./presence.ts";
import { type Quitting, setUpQuitting } from "./quitting.ts";
import { type RecentItems, setUpRecentItems } from "./files/recent.ts";
import { setUpUpdates } from "./updates/mod.ts";
import { setUpWindowCalls } from "./window_calls.ts";

/** The app, as its windows see it. */
export interface App extends AppContext {
  readonly presence: Presence;
  readonly backend?: Backend;
  readonly downloads: RunningDownloads;
  readonly quitting: Quitting;
  readonly recent: RecentItems;
  readonly pickerFolders: PickerFolders;
  readonly opened: OpenedItems;
  readonly externalLinks: ExternalLinks;
  readonly foreignDocuments: ForeignDocuments;
  readonly mainMenu: MainMenu;
  readonly mediaServer: MediaServer;
  readonly otherHosts: ProtocolRelativeLoads;
  dockMenu(): MenuEntry[];
  mayLoadPages(): boolean;
  /** Calls `load` once a page may load, which after the launch is at once. */
  whenReady(load: () => void): void;
  /** Call inside the run loop. It opens the first window. */
  start(pageScript: string): void;
}

function afterCalls(count: number, action: () => void): () => void {
  let left = count;
  return () => {
    left--;
    if (left === 0) action();
  };
}

export function setUpApp(context: AppContext): App {
  const { manifest: { name, id, version, crossOriginIsolated }, shell, pages } = context;
  pages.setState({ app: { name, id, version, platform: shell.platform }, sharesMemory: crossOriginIsolated });

  const presence = setUpPresence(context);
  const backend = setUpBackend(context, setUpFiles(context), (path) => opened.receive([path]));
  const downloads = new RunningDownloads(context);
  const quitting = setUpQuitting(context, backend, downloads);
  const recent = setUpRecentItems(context);
  const opened = setUpOpenedItems(context, presence, recent);
  const externalLinks = setUpExternalLinks(context);
  const updates = setUpUpdates(context, quitting, () => mainMenu.refresh());
  const mainMenu: MainMenu = setUpMainMenu(context, opened, recent, updates);
  const dockMenu = setUpDockMenu(context, opened);
  const menuBarItem = setUpMenuBarItem(context, presence, quitting, updates);
  const notifications = setUpNotifications(context, presence);
  const network = setUpNetwork(context);
  const httpOrigin = setUpHttpOrigin(context);
  const cookies = setUpCookies(context);
  const mediaServer = setUpMediaServer(context, network);
  const otherHosts = setUpProtocolRelativeLoads(context);
  setUpWindowCalls(context, presence);
  setUpDraftParts(context);
  setUpFilePermissions(context, recent);
  setUpLocation(context);
  setUpDevelopment(context);

  /** The loads that wait for the launch. Undefined once pages may load. */
  let waitingLoads: (() => void)[] | undefined = [];

  function whenReady(load: () => void): void {
    if (waitingLoads) waitingLoads.push(load);
    else load();
  }

  function letPagesLoad(): void {
    const loads = waitingLoads!;
    waitingLoads = undefined;
    for (const load of loads) load();
  }

  function start(pageScript: string): void {
    const isReady = afterCalls(2, letPagesLoad);
    httpOrigin.whenServing(isReady);
    shell.web.start(pageScript, {
      message: (json, reply) => pages.receive(json, reply),
    });
    cookies.start();
    network.whenRestricted(() => notifications.whenKnown(isReady));
    mainMenu.start();
    opened.start();
    menuBarItem.start();
    presence.start();
    backend?.start();
    updates.start();
  }

  return {
    ...context,
    presence,
    backend,
    downloads,
    quitting,
    recent,
    pickerFolders: new PickerFolders(context.store, context.grants, shell.dialogs),
    opened,
    externalLinks,
    foreignDocuments: setUpForeignDocuments(context),
    mainMenu,
    mediaServer,
    otherHosts,
    dockMenu,
    mayLoadPages: () => waitingLoads === undefined,
    whenReady,
    start,
  };
}
