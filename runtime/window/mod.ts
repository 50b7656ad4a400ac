/** A window's capabilities, and its life: it is made and freed here. `app/mod.ts` has the app's. */
import { type AppManifest, servedOriginOf } from "../../common/manifest/mod.ts";
import { entryPath } from "../../common/site/url_paths.ts";
import type { App } from "../app/mod.ts";
import type { AppWindow, WindowRequest } from "../app/windows.ts";
import { createDialogQueue } from "../dialogs/queue.ts";
import { PageLink } from "../page/link.ts";
import type { WebViewShell, WindowLook } from "../shell/mod.ts";
import { setUpBackendRequests } from "../backend/window/requests.ts";
import { setUpBounds } from "./bounds/mod.ts";
import { setUpClosing } from "./closing.ts";
import type { WindowContext } from "./context.ts";
import { setUpCrashRecovery } from "./crashes.ts";
import { setUpDevices } from "./devices.ts";
import { setUpDialogs } from "./dialogs.ts";
import { setUpDownloads } from "./downloads.ts";
import { setUpFind } from "./find.ts";
import { setUpGestures } from "./navigation/gestures.ts";
import { setUpItems } from "./items.ts";
import { setUpMenus } from "./menus.ts";
import { setUpNavigation } from "./navigation/mod.ts";
import { setUpNewWindows } from "./navigation/new_windows.ts";
import { setUpPopup } from "./navigation/popup.ts";
import { setUpPrinting } from "./printing.ts";
import { setUpRedirects } from "./navigation/redirects.ts";
import { setUpSaving } from "./saving.ts";
import { setUpSite } from "./navigation/current_site.ts";
import { setUpTitle } from "./title.ts";
import { setUpZoom } from "./zoom.ts";

function entryAddressOf(manifest: AppManifest): string {
  return manifest.dev?.url ?? servedOriginOf(manifest) + entryPath(manifest.entry, manifest.base);
}

/** An extra window has a title bar whatever the build says, since it may have to name another site. */
function lookOf({ manifest, windows }: App, { kind, byPage }: WindowRequest): WindowLook {
  const { titleBar, backgroundColor } = manifest.window;
  if (kind !== "extra") {
    return { titleBar, backgroundColor, canBeTab: windows.isPerDocument && titleBar === "standard" };
  }
  return { titleBar: "standard", backgroundColor: byPage ? undefined : backgroundColor, canBeTab: false };
}

/** WebKit starts a view's process for a script as for a load (`launchInitialProcessIfNecessary`), and the load keeps it. */
function startWebProcess(webView: WebViewShell): void {
  webView.runInUserGesture("", () => {});
}

export function createWindow(app: App, id: number, request: WindowRequest): AppWindow {
  const { manifest, shell: { application } } = app;
  const shell = app.shell.createWindowParts(lookOf(app, request));
  const page = new PageLink(application, shell.webView);
  const dialogs = createDialogQueue(application, shell.dialogs, app.windows.typing);
  const context: WindowContext = { app, request, shell, page, dialogs, self: () => self, close, replace };
  let isOpen = true;

  const title = setUpTitle(context);
  const backendRequests = setUpBackendRequests(context);
  const site = setUpSite(context, title, backendRequests);
  const items = setUpItems(context, title);
  const bounds = setUpBounds(context);
  const popup = setUpPopup(context, id, site, bounds);
  const printing = setUpPrinting(context);
  const saving = setUpSaving(context);
  const closing = setUpClosing(context, items, printing, saving);
  const gestures = setUpGestures(context);
  const downloads = setUpDownloads(context, popup, backendRequests);
  const navigation = setUpNavigation(context, site, popup, gestures, downloads, backendRequests, saving);
  const zoom = setUpZoom(context);
  const menus = setUpMenus(context, { ...printing.commands, ...zoom.commands, ...setUpFind(context) });
  const self: AppWindow = {
    id,
    request,
    shell,
    page,
    dialogs,
    isOpen: () => isOpen,
    title: title.current,
    otherHost: site.otherHost,
    showsAppAddress: site.isAppAddress,
    documentPath: items.documentPath,
    open: items.open,
    ...menus.forApp,
    ...closing.forApp,
  };

  function close(): void {
    if (!isOpen) return;
    isOpen = false;
    page.forgetDocument();
    app.pages.remove(self);
    app.windows.remove(self);
    dialogs.close(() =>
      application.after(0, () => {
        // What is waiting to be saved may need the window's bounds.
        app.store.flush();
        shell.destroy();
      })
    );
  }

  function loadFirstPage(): void {
    shell.webView.load(request.url ?? entryAddressOf(manifest));
  }

  function replace(): void {
    if (isOpen && !request.byPage && !app.windows.isFull) {
      const replacement = app.windows.open({ ...request, url: site.address(), items: items.latest() });
      replacement.shell.window.place(shell.window.state().bounds);
      app.presence.show(replacement);
    }
    close();
  }

  shell.window.create({
    closeRequested: self.requestClose,
    closed: close,
    newTabRequested: app.opened.newWindow,
    ...bounds.events,
  });
  shell.webView.create({
    ...site.events,
    ...title.events,
    ...items.events,
    ...popup.events,
    ...closing.events,
    ...downloads.events,
    ...setUpRedirects(context, site, gestures, navigation),
    ...printing.events,
    ...menus.events,
    ...setUpNewWindows(context, gestures, navigation),
    ...setUpDialogs(context, gestures),
    ...setUpDevices(context),
    ...setUpCrashRecovery(context, site, printing, loadFirstPage),
    keyPressed: (press) => app.windows.typing.keyPressed(press),
  }, request.byPage?.opener);
  app.pages.add(self);
  app.windows.add(self);
  for (const capability of [title, items, zoom]) capability.start();
  // Nothing takes as long as the start of the page's process, so the menus are made meanwhile.
  if (!app.mayLoadPages() && !request.byPage) startWebProcess(shell.webView);
  app.whenReady(() => {
    if (!isOpen) return;
    if (!manifest.withoutBridge) page.start();
    if (!request.byPage) loadFirstPage();
  });
  menus.start();
  bounds.start();
  return self;
}
