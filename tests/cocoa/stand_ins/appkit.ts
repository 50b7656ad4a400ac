/** The application, its windows and its run loop, where GNUstep lacks a method or behaves unlike macOS. */
import { accessors, extend, make, original, own, replace, setVariable, stateOf } from "../host/define.ts";
import { c } from "../host/libraries.ts";
import { ADOPTED, callbackOf, items, nil, send, tell, text, toObject } from "../host/objc.ts";
import { require, violation } from "../host/violation.ts";

const TERMINATE = { cancel: 0, now: 1, later: 2 };

export const application = () => stateOf(send("NSApplication", "sharedApplication"));
/** `onTerminate` is set by the scene's host, and `beforeLaunch` by a scene. */
export const hooks = { onTerminate() {}, beforeLaunch() {}, hasLaunched: false };

export function tellApplicationDelegate(selector, ...args) {
  const { object } = application();
  return tell(send(object, "delegate"), "NSApplicationDelegate", selector, object, ...args);
}

/** A menu or a modal dialog runs the run loop inside the call that opened it. */
export function inNestedLoop(action) {
  const state = application();
  state.nestedLoops = (state.nestedLoops ?? 0) + 1;
  const result = action();
  state.nestedLoops--;
  if (state.nestedLoops === 0 && state.mayTerminate) hooks.onTerminate();
  return result;
}

export function turnRunLoop() {
  const soon = send("NSDate", "dateWithTimeIntervalSinceNow:", 0.01);
  send(send("NSRunLoop", "currentRunLoop"), "runMode:beforeDate:", "NSDefaultRunLoopMode", soon);
}

const addTimer = original("NSRunLoop", "addTimer:forMode:");
const finishLaunching = original("NSApplication", "finishLaunching");

const currentEvent = original("NSApplication", "currentEvent");

extend("NSRunLoop", {
  // GNUstep has no common modes.
  "addTimer:forMode:"({ object }, timer, mode) {
    const isCommon = text(mode).includes("CommonModes");
    addTimer(object, timer, isCommon ? toObject("NSDefaultRunLoopMode") : mode);
  },
});

extend("NSApplication", {
  "finishLaunching"({ object }) {
    const treatsArguments = send(
      send("NSUserDefaults", "standardUserDefaults"),
      "objectForKey:",
      "NSTreatUnknownArgumentsAsOpen",
    );
    require(text(treatsArguments) === "NO", "AppKit would open the engine's arguments as documents");
    require(tellApplicationDelegate("applicationSupportsSecureRestorableState:"), "State restoration is not secure");
    // GNUstep would show a panel and wait.
    c.NSSetUncaughtExceptionHandler(
      callbackOf([{ kind: "void" }], 1, (exception) => violation(`Exception: ${text(send(exception, "reason"))}`)),
    );
    setVariable("NSApplicationLaunchUserNotificationKey", "NSApplicationLaunchUserNotificationKey");
    hooks.beforeLaunch();
    finishLaunching(object);
    hooks.hasLaunched = true;
  },
  "setActivationPolicy:"(state, policy) {
    // Out of the Dock, the tile and what it showed are gone.
    if (policy !== 0 && state.dockTile) stateOf(state.dockTile).shown = null;
    state.activationPolicy = policy;
    return true;
  },
  "dockTile": (state) => state.dockTile ??= own(state, make("NSDockTile", { label: null, shown: null })),
  // GNUstep's own raises an exception when it moves the items of two windows to a new menu.
  ...accessors("setWindowsMenu:", "windowsMenu"),
  "setHelpMenu:": (state, menu) => void (state.helpMenu = menu),
  "currentEvent": (state) => state.currentEvent ?? currentEvent(state.object),
  // GNUstep's own would end the process before the scene could look at anything.
  "terminate:"(state) {
    require(!state.awaitsReply, "A second terminate: ends the app at once, without asking its delegate");
    // AppKit only beeps.
    if (items(send(state.object, "windows")).some((window) => send(window, "attachedSheet") !== nil)) return;
    const reply = tellApplicationDelegate("applicationShouldTerminate:");
    if (reply === TERMINATE.now) hooks.onTerminate();
    state.awaitsReply = reply === TERMINATE.later;
  },
  "replyToApplicationShouldTerminate:"(state, agreed) {
    require(state.awaitsReply, "replyToApplicationShouldTerminate: was sent with no termination pending");
    state.awaitsReply = false;
    // The app ends only once the run loop has unwound to `terminate:`.
    state.mayTerminate = agreed;
    if (agreed && !state.nestedLoops) hooks.onTerminate();
  },
});

replace("NSDockTile", {
  "setBadgeLabel:"(state, label) {
    if (text(label) !== state.label) state.shown = state.label = text(label);
  },
});

/** What the app has handed to other apps. */
export const workspace = { opened: [], revealed: [] };

replace("NSWorkspace", {
  "+sharedWorkspace": () => make("NSWorkspace"),
  "openURL:": (_, url) => workspace.opened.push(text(send(url, "absoluteString"))) > 0,
  "activateFileViewerSelectingURLs:": (_, urls) =>
    workspace.revealed.push(...items(urls).map((url) => text(send(url, "path")))),
});

/** The options of each activity that is keeping App Nap away. */
export const activities = new Map();

extend("NSProcessInfo", {
  "beginActivityWithOptions:reason:"(_, options) {
    const token = make("NSObject");
    activities.set(token, options);
    return token;
  },
  "endActivity:": (_, token) => require(activities.delete(token), "An activity was ended that had not begun"),
});

export const mouse = { pressed: 0 };
export const keyboard = { modifiers: 0 };
extend("NSEvent", { "+pressedMouseButtons": () => mouse.pressed, "+modifierFlags": () => keyboard.modifiers });
extend("NSTextField", { "+labelWithString:": () => make("NSTextField") });

// GNUstep draws a menu in a panel, which outlives it and then asks it this when another window closes.
ADOPTED.set("NSMenuPanel", "NSPanel");
extend("NSMenuPanel", { canBecomeKeyWindow: () => false });

/** What GNUstep's menu items lack. It is kept on the item, whose address a later one may get. */
const itemFields = ({ object }) => JSON.parse(text(send(object, "toolTip")) ?? "{}");
const setItemField = (name, read = (value) => value) => (state, value) =>
  send(state.object, "setToolTip:", JSON.stringify({ ...itemFields(state), [name]: read(value) }));
extend("NSMenuItem", {
  "setHidden:": setItemField("isHidden"),
  "setAllowsKeyEquivalentWhenHidden:": setItemField("worksHidden"),
  "setIdentifier:": setItemField("identifier", text),
  "isHidden": (state) => itemFields(state).isHidden,
  "allowsKeyEquivalentWhenHidden": (state) => itemFields(state).worksHidden,
  "identifier": (state) => itemFields(state).identifier,
});
extend("NSScreen", { backingScaleFactor: () => 2 });

export function mouseEvent(type, modifiers = 0) {
  const selector =
    "mouseEventWithType:location:modifierFlags:timestamp:windowNumber:context:eventNumber:clickCount:pressure:";
  return send("NSEvent", selector, type, [0, 0], modifiers, 0, 0, nil, 0, 1, 0);
}

const styleMask = original("NSWindow", "styleMask");
const initWindow = original("NSWindow", "initWithContentRect:styleMask:backing:defer:");
const MINIATURIZABLE = 4;

extend("NSWindow", {
  ...accessors(
    "setTabbingMode:",
    "setTabbingIdentifier:",
    "setTitlebarAppearsTransparent:",
    "setTitleVisibility:",
    "setContentMinSize:",
    "setContentMaxSize:",
  ),
  "initWithContentRect:styleMask:backing:defer:"(state, frame, mask, backing, defer) {
    require(backing === 2 || !(mask & MINIATURIZABLE), "Only a buffered window is supported");
    // An earlier window may have had this address.
    Object.assign(state, { styleMask: mask, isClosed: false });
    return initWindow(state.object, Float64Array.from(frame), BigInt(mask & 0xFFF), BigInt(backing), Number(defer));
  },
  "contentLayoutRect": ({ object }) => send(send(object, "contentView"), "bounds"),
  "setRepresentedFilename:": (state, path) => void (state.representedPath = text(path)),
  "styleMask": (state) => state.styleMask ?? styleMask(state.object),
  "performWindowDragWithEvent:": (state, event) =>
    void (state.draggedBy = ["type", "windowNumber", "pressure"].map((name) => send(event, name))),
});
