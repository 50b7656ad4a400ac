import { NULL, type Pointer } from "../../ffi/types.ts";
import type { MenuEntry, StatusItemLook, StatusItemShell } from "../../shell/mod.ts";
import { NSApplication } from "../declarations/appkit.ts";
import {
  NSCellImagePosition,
  NSEvent,
  NSEventMask,
  NSEventType,
  NSImage,
  NSStatusBar,
  NSStatusBarButton,
  NSStatusItem,
  NSVariableStatusItemLength,
} from "../declarations/desktop.ts";
import { NSActivityOptions, NSObject, NSProcessInfo } from "../declarations/foundation.ts";
import { NSEventModifierFlags, NSMenu, NSMenuDelegate } from "../declarations/menus.ts";
import { MenuBuilder } from "../menus.ts";
import { implement, target, TARGET_ACTION } from "../objc/delegates.ts";
import { after } from "../timers.ts";

/** In points. */
const IMAGE_HEIGHT = 18;

function imageOf({ png, template }: StatusItemLook): Pointer {
  const image = NSImage["initWithData:"](NSImage["+alloc"](), png);
  if (image === NULL) return NULL;
  const { width, height } = NSImage.size(image);
  NSImage["setSize:"](image, { width: IMAGE_HEIGHT * width / height, height: IMAGE_HEIGHT });
  NSImage["setTemplate:"](image, template);
  return NSObject.autorelease(image);
}

function positionOf({ title, imageVisible, imagePosition }: StatusItemLook): number {
  const { NoImage, ImageOnly, ImageLeft, ImageRight } = NSCellImagePosition;
  return !imageVisible ? NoImage : !title ? ImageOnly : imagePosition === "left" ? ImageLeft : ImageRight;
}

function lastButton(): "left" | "right" {
  const event = NSApplication.currentEvent(NSApplication["+sharedApplication"]());
  if (event === NULL) return "left";
  // AppKit turns a Control-click into a context menu only for views that have one.
  const isControlClick = (NSEvent.modifierFlags(event) & NSEventModifierFlags.Control) !== 0;
  return isControlClick || NSEvent.type(event) === NSEventType.RightMouseUp ? "right" : "left";
}

export class MacStatusItem implements StatusItemShell {
  readonly #builder = new MenuBuilder();
  #item = NULL;
  /** Keeps App Nap away, under which the page's timers would lag. */
  #activity = NULL;
  /** The last menu, kept until the next one, since an item's action is sent after its menu has closed. */
  #menu = NULL;
  #isMenuOpen = false;
  #target?: Pointer;
  #menuDelegate?: Pointer;

  show(look: StatusItemLook, clicked: (button: "left" | "right") => void): void {
    if (this.#item === NULL) this.#create(clicked);
    const button = NSStatusItem.button(this.#item);
    NSStatusBarButton["setImage:"](button, look.imageVisible ? imageOf(look) : NULL);
    NSStatusBarButton["setTitle:"](button, look.title);
    NSStatusBarButton["setImagePosition:"](button, positionOf(look));
    NSStatusBarButton["setToolTip:"](button, look.tooltip || null);
  }

  hide(): void {
    if (this.#item === NULL) return;
    // As `removeItem` in https://github.com/electron/electron/blob/96f3996d8d/shell/browser/ui/tray_icon_cocoa.mm
    if (this.#isMenuOpen) NSMenu.cancelTracking(this.#menu);
    NSStatusBar["removeStatusItem:"](NSStatusBar["+systemStatusBar"](), this.#item);
    NSProcessInfo["endActivity:"](NSProcessInfo["+processInfo"](), this.#activity);
    for (const object of [this.#item, this.#activity]) NSObject.autorelease(object);
    this.#item = NULL;
    this.#activity = NULL;
  }

  /** The user may have hidden it in the system's settings, which no app can tell. Reopening shows the window. */
  isOnScreen(): boolean {
    return this.#item !== NULL;
  }

  /** While a menu is attached, a click opens it and sends no action. So each is attached only for as long as it is open. */
  showMenu(entries: MenuEntry[]): void {
    // The click returns only when the menu closes, which must not hold up the page's message that led here.
    after(0, () => {
      if (this.#item === NULL || this.#isMenuOpen) return;
      if (this.#menu !== NULL) NSObject.autorelease(this.#menu);
      this.#menu = NSObject.retain(this.#builder.build(entries));
      this.#menuDelegate ??= implement("StatusMenuDelegate", NSMenuDelegate, {
        "menuDidClose:": () => void (this.#item !== NULL && NSStatusItem["setMenu:"](this.#item, NULL)),
      });
      NSMenu["setDelegate:"](this.#menu, this.#menuDelegate);
      // The page may remove the item while its menu is open.
      const item = NSObject.autorelease(NSObject.retain(this.#item));
      NSStatusItem["setMenu:"](item, this.#menu);
      this.#isMenuOpen = true;
      NSStatusBarButton["performClick:"](NSStatusItem.button(item), NULL);
      this.#isMenuOpen = false;
      // The delegate hears nothing of a menu that did not open.
      NSStatusItem["setMenu:"](item, NULL);
    });
  }

  #create(clicked: (button: "left" | "right") => void): void {
    this.#item = NSObject.retain(
      NSStatusBar["statusItemWithLength:"](NSStatusBar["+systemStatusBar"](), NSVariableStatusItemLength),
    );
    const button = NSStatusItem.button(this.#item);
    NSStatusBarButton["setTarget:"](button, this.#target ??= target(() => clicked(lastButton())));
    NSStatusBarButton["setAction:"](button, TARGET_ACTION);
    // On the way up: a menu that opened while the button still tracked the mouse would leave it pressed.
    // https://github.com/snark/jumpcut/issues/78
    NSStatusBarButton["sendActionOn:"](button, NSEventMask.LeftMouseUp | NSEventMask.RightMouseUp);
    const begin = NSProcessInfo["beginActivityWithOptions:reason:"];
    const options = NSActivityOptions.UserInitiatedAllowingIdleSystemSleep;
    this.#activity = NSObject.retain(begin(NSProcessInfo["+processInfo"](), options, "Running in the menu bar"));
  }
}
