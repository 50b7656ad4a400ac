/**
 * What the shell runs on here: its own send code over GNUstep's libraries, with every message first checked against
 * what Apple declares for the receiver's real class.
 */
import { memoryAt } from "../../../runtime/ffi/types.ts";
import { WebViewOverrides } from "../../../runtime/macos/declarations/desktop.ts";
import { DECLARED } from "../../../runtime/macos/objc/declare.ts";
import { appleSystem } from "../../../runtime/macos/objc/system.ts";
import { isSubclass } from "../../sdk/metadata.ts";
import { classNamed } from "./define.ts";
import { c, symbol } from "./libraries.ts";
import {
  appleOwner,
  callbackOf,
  callerOf,
  definitionOf,
  encodingOf,
  fromNative,
  isFreed,
  isKindOf,
  nil,
  respondsTo,
  signatureOf,
  toNative,
} from "./objc.ts";
import { require } from "./violation.ts";

const ANY_THREAD = /^(NS(Object|\w*String|\w*Data\w*|\w*Array|\w*Dictionary|Set|Error|URL|Bundle)|UN\w+)$/;

/** Signedness is not compared: the metadata records every enum as signed. */
const shape = (definition) =>
  JSON.stringify([definition.result, definition.parameters]).replace(/"(u64|buffer)"/g, '"i64"');

function checkArguments(what, signature, args) {
  signature.slice(1).forEach(({ kind, name, nullable }, index) => {
    const object = args[index];
    const which = `Argument ${index + 1} of ${what}`;
    // Whatever the header says: WebKit has called a block that its header lets be nil.
    if (kind === "block") require(object !== nil, `${which} is a nil block`);
    if (kind !== "object") return;
    if (object === nil) return require(nullable !== false, `${which} is nil`);
    require(!isFreed(object), `${which} is a freed object`);
    require(!name || isKindOf(object, name) || isSubclass(appleOwner(object)[0], name), `${which} is not an ${name}`);
  });
}

function checkedSender(definition, send, isWorker) {
  const ours = shape(definition);
  const passed = new Map();
  return (receiver, name, ...args) => {
    const selector = c.sel_getName(name);
    require(receiver !== nil, `${selector} was sent to nil`);
    require(!isFreed(receiver), `${selector} was sent to a freed object`);
    const [owner, prefix] = appleOwner(receiver);
    const what = `${owner} ${prefix}${selector}`;
    if (!passed.has(what)) {
      const signature = signatureOf(owner, prefix + selector);
      require(signature, `Apple has no ${what}`);
      require(ours === shape(definitionOf(signature)), `${what} was sent as ${ours}`);
      require(respondsTo(receiver, selector), `${what} is unrecognized: it is too new, or it lacks a stand-in`);
      require(!isWorker || ANY_THREAD.test(owner), `${what} was sent off the main thread`);
      passed.set(what, signature);
    }
    checkArguments(what, passed.get(what), args);
    return send(receiver, name, ...args);
  };
}

/** Reports the first call of each method that the shell implements, which goes through Apple's signature. */
function addWatchedMethod(owner, name, implementation, encoding) {
  const selector = c.sel_getName(name);
  // The web view overrides `keyDown:`, and so does the view around it.
  const isWebView = c.class_getName(c.class_getSuperclass(owner)) === "WKWebView";
  const protocol = (isWebView ? [WebViewOverrides] : DECLARED.protocols).find(({ methods }) => selector in methods)
    ?.name;
  if (!protocol) return c.class_addMethod(owner, name, implementation, memoryAt(encoding).getCString());
  const signature = signatureOf(protocol, selector);
  require(signature, `Apple has no ${protocol} ${selector}`);
  let reported = false;
  const watched = callbackOf(signature, 2, (self, _, ...args) => {
    if (!reported) console.log(`ran ${protocol} ${selector}`);
    reported = true;
    const raw = args.map((value, index) => toNative(signature[index + 1], value));
    return fromNative(signature[0], callerOf(implementation, signature)(self, name, ...raw));
  });
  return c.class_addMethod(owner, name, watched, encodingOf(signature));
}

export function gnustepSystem({ isWorker = false } = {}) {
  // The stage reads this, to know that an emulator was really in use.
  console.log(`processor ${Deno.build.arch}`);
  const addMethod = callbackOf([{ kind: "bool" }], 4, (...args) => addWatchedMethod(...args) & 0xFF);
  const getClass = callbackOf([{ kind: "pointer" }], 1, (name) => classNamed(memoryAt(name).getCString()));
  const apple = appleSystem((name) => ({ class_addMethod: addMethod, objc_getClass: getClass })[name] ?? symbol(name));
  return {
    symbol: apple.symbol,
    sender: (definition) => checkedSender(definition, apple.sender(definition), isWorker),
  };
}
