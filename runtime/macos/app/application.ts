import { thisProcess } from "../../../common/system/mod.ts";
import { NULL, type Pointer } from "../../ffi/types.ts";
import { runAfterExit } from "../../process/relaunch.ts";
import type { ApplicationEvents, ApplicationShell } from "../../shell/mod.ts";
import { NSApplication, NSApplicationDelegate, NSApplicationTerminateReply } from "../declarations/appkit.ts";
import { NSObject, NSURL, NSUserDefaults } from "../declarations/foundation.ts";
import { QUIT_ACTION } from "../declarations/menus.ts";
import { MenuBuilder } from "../menus.ts";
import { implement, target } from "../objc/delegates.ts";
import { withPool } from "../objc/runtime.ts";
import { idOrNil, VOID } from "../objc/types.ts";
import { after } from "../timers.ts";
import { wasLaunchedByClick } from "./notification_response.ts";

/** How long AppKit may take to end the process once the app has agreed. */
const TERMINATION_MS = 2000;

function endProcess(): void {
  thisProcess.exit(0);
}

export class MacApplication implements ApplicationShell {
  readonly hasDock = true;
  readonly after = after;
  readonly #dockMenuBuilder = new MenuBuilder();
  #dockMenu = NULL;
  #events!: ApplicationEvents;
  /** `asking` lasts while `applicationShouldTerminate:` runs, and `waiting` from then until the reply. */
  #termination: "none" | "asking" | "waiting" | "agreed" = "none";

  run(events: ApplicationEvents, addresses: string[]): void {
    this.#events = events;
    events.opened(addresses);
    const application = withPool(() => {
      // Otherwise AppKit takes the engine's own arguments for documents. It wants the string, not a boolean.
      const defaults = { NSTreatUnknownArgumentsAsOpen: "NO" };
      NSUserDefaults["registerDefaults:"](NSUserDefaults["+standardUserDefaults"](), defaults);
      const shared = NSApplication["+sharedApplication"]();
      NSApplication["setDelegate:"](shared, this.#createDelegate(events));
      return shared;
    });
    withPool(() => NSApplication.run(application));
  }

  exit(): void {
    const application = NSApplication["+sharedApplication"]();
    const before = this.#termination;
    this.#termination = "agreed";
    if (before === "waiting") {
      // AppKit acts on the reply only after every menu and modal dialog that has opened meanwhile has closed.
      after(TERMINATION_MS, endProcess);
      NSApplication["replyToApplicationShouldTerminate:"](application, true);
    }
    if (before !== "none") return;
    // This lets WebKit save its state. It returns only where AppKit declines, as it does under a sheet.
    NSApplication["terminate:"](application, NULL);
    endProcess();
  }

  /** Through Launch Services, as from Finder. Without `-n`, that may still take this process for the running app. */
  relaunchAfterExit({ folder }: { folder: string }, addresses: string[]): void {
    runAfterExit(["/usr/bin/open", "-n", ...addresses.length > 0 ? ["-a", folder, ...addresses] : [folder]]);
  }

  cancelQuit(): void {
    const wasWaiting = this.#termination === "waiting";
    this.#termination = "none";
    if (wasWaiting) NSApplication["replyToApplicationShouldTerminate:"](NSApplication["+sharedApplication"](), false);
  }

  wakeAddress(): Pointer {
    return target(() => this.#events.woken());
  }

  /** The Dock's Quit and a logout come this way. */
  #shouldTerminate(): number {
    const { Cancel, Now } = NSApplicationTerminateReply;
    // An earlier request is still waiting, and its reply settles the matter.
    if (this.#termination === "waiting") return Cancel;
    if (this.#termination === "none") {
      this.#termination = "asking";
      this.#events.quitRequested(false);
    }
    const answer: string = this.#termination;
    if (answer !== "asking") return answer === "agreed" ? Now : Cancel;
    // Cancelling now and quitting later would abort a logout.
    this.#termination = "waiting";
    return NSApplicationTerminateReply.Later;
  }

  /**
   * Builds the Dock menu. It must outlive the caller's autorelease pool, so it is retained until the next one is built.
   */
  #buildDockMenu(): Pointer {
    if (this.#dockMenu !== NULL) NSObject.release(this.#dockMenu);
    this.#dockMenu = NSObject.retain(this.#dockMenuBuilder.build(this.#events.dockMenu()));
    return this.#dockMenu;
  }

  #createDelegate(events: ApplicationEvents): Pointer {
    const methods = { ...NSApplicationDelegate.methods, [QUIT_ACTION.selector]: [VOID, idOrNil] as const };
    return implement("ApplicationDelegate", { ...NSApplicationDelegate, methods }, {
      [QUIT_ACTION.selector]: () => events.quitRequested(false),
      "application:openURLs:": (_, urls) =>
        events.opened(urls.map((url) => NSURL.isFileURL(url) ? NSURL.path(url) : NSURL.absoluteString(url))),
      "applicationDockMenu:": () => this.#buildDockMenu(),
      "applicationDidFinishLaunching:": (launch) => {
        events.launched();
        if (wasLaunchedByClick(launch)) events.reopened();
      },
      "applicationShouldHandleReopen:hasVisibleWindows:": () => {
        events.reopened();
        return false;
      },
      "applicationShouldTerminate:": () => this.#shouldTerminate(),
      "applicationSupportsSecureRestorableState:": () => true,
    });
  }
}
