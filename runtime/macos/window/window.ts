import { NULL, type Pointer } from "../../ffi/types.ts";
import { channelsOf } from "../../shell/colors.ts";
import type { Placement, Size, WindowEvents, WindowLook, WindowShell, WindowState } from "../../shell/mod.ts";
import { VisibilityWatcher } from "../../shell/visibility.ts";
import {
  NSApplication,
  NSBackingStoreType,
  NSColor,
  NSResponder,
  NSView,
  NSWindow,
  NSWindowCollectionBehavior,
  NSWindowDelegate,
  NSWindowStyleMask,
  NSWindowTitleVisibility,
  WINDOW_LEVELS,
} from "../declarations/appkit.ts";
import { NSEvent, NSEventType } from "../declarations/desktop.ts";
import { NSObject, NSProcessInfo } from "../declarations/foundation.ts";
import { NSMenu } from "../declarations/menus.ts";
import { MacDialogs } from "../dialogs.ts";
import { dispose, implement, instantiateSubclass } from "../objc/delegates.ts";
import { flipped, fromAppKit } from "../screens.ts";
import { MacFullScreen } from "./full_screen.ts";
import { joinTabHost, openAsTab, setUpTabbing } from "./tabs.ts";
import type { Views } from "./views.ts";

const { Titled, Closable, Miniaturizable, Resizable, FullSizeContentView } = NSWindowStyleMask;
/** The core places the window before it shows it. */
const FIRST_FRAME = { x: 0, y: 0, width: 800, height: 600 };
const LEFT_BUTTON = 1;

/** The mouse-down that began a drag is long gone when the page's message arrives. */
function mouseDownIn(window: Pointer): Pointer {
  const create = NSEvent[
    "+mouseEventWithType:location:modifierFlags:timestamp:windowNumber:context:eventNumber:clickCount:pressure:"
  ];
  const at = NSWindow.mouseLocationOutsideOfEventStream(window);
  const now = NSProcessInfo.systemUptime(NSProcessInfo["+processInfo"]());
  return create(NSEventType.LeftMouseDown, at, 0, now, NSWindow.windowNumber(window), NULL, 0, 1, 1);
}

/** A key that the page leaves alone comes up to this view. Past it, the window would beep at each one. */
function createContentView(): Pointer {
  const mainMenu = (): Pointer => NSApplication.mainMenu(NSApplication["+sharedApplication"]());
  return instantiateSubclass("ContentView", NSView.classObject(), NSResponder, {
    "keyDown:": (_, event) => void NSMenu["performKeyEquivalent:"](mainMenu(), event),
  }, (subclass) => NSView.subclass(subclass)["+new"]());
}

export class MacWindow implements WindowShell {
  /** A minimized window is not visible, nor is one of an app that is hidden. */
  readonly #visibility = new VisibilityWatcher(() =>
    this.#events !== undefined && !this.views.isHiding && NSWindow.isVisible(this.views.window)
  );
  readonly #fullScreen: MacFullScreen;
  #contentView = NULL;
  #delegate = NULL;
  /** Absent once the core has let go of the window. */
  #events?: WindowEvents;
  #isResizable = true;
  #isOnTop = false;
  /** What was asked for during a full screen transition. */
  #latePlacement?: Placement;

  constructor(private readonly views: Views, private readonly look: WindowLook) {
    this.#fullScreen = new MacFullScreen(views, {
      transitionWillBegin: () => this.#prepareForFullScreen(),
      transitionsEnded: () => this.#catchUp(),
    });
  }

  create(events: WindowEvents): void {
    const { titleBar, backgroundColor, canBeTab } = this.look;
    // Still titled: a borderless window gets no keys, no shadow and no rounded corners.
    const style = Titled | Closable | Miniaturizable | Resizable | (titleBar === "hidden" ? FullSizeContentView : 0);
    const init = NSWindow["initWithContentRect:styleMask:backing:defer:"];
    const window = init(NSWindow["+alloc"](), FIRST_FRAME, style, NSBackingStoreType.Buffered, false);
    this.views.window = window;
    this.#contentView = createContentView();
    this.#events = events;
    this.#delegate = this.#createDelegate();
    NSWindow["setContentView:"](window, this.#contentView);
    NSWindow["setReleasedWhenClosed:"](window, false);
    NSWindow["setCollectionBehavior:"](window, NSWindowCollectionBehavior.FullScreenPrimary);
    setUpTabbing(window, canBeTab);
    if (titleBar === "hidden") {
      NSWindow["setTitlebarAppearsTransparent:"](window, true);
      NSWindow["setTitleVisibility:"](window, NSWindowTitleVisibility.Hidden);
    }
    if (backgroundColor) {
      NSWindow["setBackgroundColor:"](
        window,
        NSColor["+colorWithSRGBRed:green:blue:alpha:"](...channelsOf(backgroundColor), 1),
      );
    }
    NSWindow["setDelegate:"](window, this.#delegate);
  }

  show(): void {
    const { window } = this.views;
    this.views.isHiding = false;
    NSApplication["activateIgnoringOtherApps:"](NSApplication["+sharedApplication"](), true);
    if (NSWindow.isMiniaturized(window)) NSWindow["deminiaturize:"](window, NULL);
    if (this.look.canBeTab) joinTabHost(window);
    NSWindow["makeKeyAndOrderFront:"](window, NULL);
    // From macOS 14 the system may refuse to activate the app.
    NSWindow.orderFrontRegardless(window);
    this.#visibility.check();
  }

  hide(): void {
    this.views.isHiding = this.#fullScreen.isOnOrInTransition;
    if (this.views.isHiding) this.#fullScreen.set(false);
    else this.#orderOut();
  }

  setTitle(title: string): void {
    NSWindow["setTitle:"](this.views.window, title);
  }

  setEdited(edited: boolean): void {
    NSWindow["setDocumentEdited:"](this.views.window, edited);
  }

  setRepresentedPath(path: string): void {
    NSWindow["setRepresentedFilename:"](this.views.window, path);
  }

  place(placement: Placement): void {
    if (this.#fullScreen.isInTransition) this.#latePlacement = placement;
    if (this.#fullScreen.isOnOrInTransition) return;
    const { x, y, width, height } = placement;
    const { window } = this.views;
    NSWindow["setContentSize:"](window, { width, height });
    if (x === undefined || y === undefined) NSWindow.center(window);
    else NSWindow["setFrameTopLeftPoint:"](window, { x, y: flipped(y) });
  }

  setLimits(least: Size, most: Size): void {
    NSWindow["setContentMinSize:"](this.views.window, least);
    NSWindow["setContentMaxSize:"](this.views.window, most);
  }

  setResizable(resizable: boolean): void {
    this.#isResizable = resizable;
    if (!this.#fullScreen.isOnOrInTransition) this.#applyResizable(resizable);
  }

  minimize(): void {
    NSWindow["miniaturize:"](this.views.window, NULL);
  }

  setMaximized(maximized: boolean): void {
    if (this.#fullScreen.isOnOrInTransition) return;
    if (this.state().maximized !== maximized) NSWindow["zoom:"](this.views.window, NULL);
  }

  setFullscreen(fullscreen: boolean): void {
    if (!this.views.isHiding) this.#fullScreen.set(fullscreen);
  }

  setAlwaysOnTop(onTop: boolean): void {
    this.#isOnTop = onTop;
    if (!this.#fullScreen.isOnOrInTransition) this.#applyLevel(onTop);
  }

  startDrag(): void {
    const { window } = this.views;
    if (NSEvent["+pressedMouseButtons"]() & LEFT_BUTTON) {
      NSWindow["performWindowDragWithEvent:"](window, mouseDownIn(window));
    }
  }

  whenVisible(action: () => void): void {
    this.#visibility.add(action);
  }

  state(): WindowState {
    const { window } = this.views;
    const frame = NSWindow.frame(window);
    const { width, height } = fromAppKit(NSWindow["contentRectForFrameRect:"](window, frame));
    return {
      bounds: { ...fromAppKit(frame), width, height },
      // A window of a fixed size counts as zoomed.
      maximized: this.#hasStyle(Resizable) && NSWindow.isZoomed(window),
      minimized: NSWindow.isMiniaturized(window),
      fullscreen: this.#fullScreen.isOn,
    };
  }

  destroy(): void {
    this.#events = undefined;
    this.#fullScreen.forgetRequest();
    if (!this.#fullScreen.isInTransition) this.#close();
  }

  #close(): void {
    const { window } = this.views;
    NSWindow["setDelegate:"](window, NULL);
    NSWindow.close(window);
    NSObject.release(window);
    dispose(this.#contentView);
    dispose(this.#delegate);
  }

  /** A sheet that is hidden with its window cannot show again, so Electron's `NativeWindowMac::Hide` ends it too. */
  #orderOut(): void {
    this.views.isHiding = false;
    new MacDialogs(this.views).dismiss();
    NSWindow["orderOut:"](this.views.window, NULL);
  }

  /**
   * Only a resizable window at the normal level fills the screen. See `toggle_full_screen_async` in
   * https://github.com/tauri-apps/tao/blob/c49b83a1/src/platform_impl/macos/util/async.rs
   */
  #prepareForFullScreen(): void {
    if (!this.#events) return;
    this.#applyResizable(true);
    this.#applyLevel(false);
  }

  /** Does what had to wait for a full screen transition. */
  #catchUp(): void {
    if (!this.#events) return this.#close();
    const placement = this.#latePlacement;
    this.#latePlacement = undefined;
    this.setResizable(this.#isResizable);
    this.setAlwaysOnTop(this.#isOnTop);
    if (placement) this.place(placement);
    if (this.views.isHiding) this.#orderOut();
  }

  #applyResizable(resizable: boolean): void {
    if (this.#hasStyle(Resizable) === resizable) return;
    const { window, webView } = this.views;
    NSWindow["setStyleMask:"](window, NSWindow.styleMask(window) ^ Resizable);
    // A new style can take the keyboard from the page. The view is in another window while an element is in full screen.
    if (NSView.window(webView) === window) NSWindow["makeFirstResponder:"](window, webView);
  }

  #applyLevel(onTop: boolean): void {
    const { NSFloatingWindowLevel, NSNormalWindowLevel } = WINDOW_LEVELS;
    NSWindow["setLevel:"](this.views.window, onTop ? NSFloatingWindowLevel : NSNormalWindowLevel);
  }

  #hasStyle(mask: number): boolean {
    return (NSWindow.styleMask(this.views.window) & mask) !== 0;
  }

  #createDelegate(): Pointer {
    return implement("WindowDelegate", NSWindowDelegate, {
      ...this.#fullScreen.delegateMethods,
      "newWindowForTab:": () => openAsTab(this.views.window, () => this.#events?.newTabRequested()),
      "windowDidBecomeKey:": () => {
        this.#events?.focusChanged(true);
        this.#visibility.check();
      },
      "windowDidDeminiaturize:": () => this.#visibility.check(),
      "windowDidMove:": () => this.#events?.changed(),
      "windowDidResignKey:": () => this.#events?.focusChanged(false),
      "windowDidResize:": () => this.#events?.changed(),
      "windowShouldClose:": () => {
        this.#events?.closeRequested();
        return false;
      },
    });
  }
}
