/** Registers stand-ins: real Objective-C classes and methods, with Apple's signatures and bodies in JavaScript. */
import { memoryAt } from "../../../runtime/ffi/types.ts";
import { isPrivate, NEWER_THAN_MACOS_12 } from "../../sdk/unlisted.ts";
import { c, symbol } from "./libraries.ts";
import {
  ADOPTED,
  callbackOf,
  callerOf,
  classOf,
  encodingOf,
  nil,
  send,
  signatureOf,
  toObject,
  withPool,
} from "./objc.ts";
import { violation } from "./violation.ts";

/** Whether the scene plays on macOS 12.0, where private methods are missing too, or on the newest system. */
export const OLDEST_MACOS = Deno.env.get("COCOA_MACOS") === "12";

const states = new Map();

/** What a stand-in knows about one object. It goes when the object is freed. */
export function stateOf(object) {
  if (!states.has(object)) states.set(object, { object, owned: [] });
  return states.get(object);
}

/** Keeps `value`, as an object, alive for as long as its owner. */
export function own(state, value) {
  const object = toObject(value);
  if (object !== nil) state.owned.push(send(object, "retain"));
  return object;
}

/** Adds methods to a class, or replaces them. Each gets the receiver's state, then its arguments. */
export function extend(className, methods) {
  const owner = ADOPTED.get(className) ?? className;
  const target = c.objc_getClass(className);
  for (const [selector, body] of Object.entries(methods)) {
    if (OLDEST_MACOS && (NEWER_THAN_MACOS_12.has(`${owner} ${selector}`) || isPrivate(selector))) continue;
    const signature = signatureOf(owner, selector) ?? violation(`The SDK has no ${owner} ${selector}`);
    const implementation = callbackOf(signature, 2, (self, _, ...args) => body(stateOf(self), ...args));
    const name = c.sel_registerName(selector.replace("+", ""));
    const holder = selector.startsWith("+") ? classOf(target) : target;
    if (!(c.class_addMethod(holder, name, implementation, encodingOf(signature)) & 0xFF)) {
      c.class_replaceMethod(holder, name, implementation, encodingOf(signature));
    }
  }
}

/** A method as it is now, for a replacement to call. It takes raw arguments. */
export function original(className, selector) {
  const name = c.sel_registerName(selector);
  const implementation = c.class_getMethodImplementation(c.objc_getClass(className), name);
  return (self, ...raw) => callerOf(implementation, signatureOf(className, selector))(self, name, ...raw);
}

/** Defines one of Apple's classes, or with `protocol` a class that adopts one of Apple's protocols. */
export function define(className, methods, { superclass = "NSObject", protocol } = {}) {
  if (protocol) ADOPTED.set(className, protocol);
  c.objc_registerClassPair(c.objc_allocateClassPair(c.objc_getClass(superclass), className, 0));
  const free = original(superclass, "dealloc");
  extend(className, {
    ...methods,
    dealloc(state) {
      methods.dealloc?.(state);
      for (const object of state.owned) send(object, "release");
      states.delete(state.object);
      free(state.object);
    },
  });
}

/** Classes that GNUstep has, and that the shell gets a stand-in for all the same. */
export const REPLACED = new Set();

/** For a class whose GNUstep version would show something, start a program or wait for a person. */
export function replace(className, methods) {
  define(`StandIn${className}`, methods, { protocol: className });
  REPLACED.add(className);
}

export const classNamed = (name) => c.objc_getClass(REPLACED.has(name) ? `StandIn${name}` : name);

/** An autoreleased instance of a stand-in, with `fields` in its state. */
export function make(className, fields = {}) {
  const object = send(send(classNamed(className), "new"), "autorelease");
  return Object.assign(stateOf(object), fields).object;
}

/** Puts a string in a variable that a framework exports, and that the glue has room for. */
export function setVariable(name, value) {
  const variable = new BigUint64Array(memoryAt(symbol(name)).getArrayBuffer(8));
  variable[0] = withPool(() => send(toObject(value), "retain"));
}

/** Getters that return the field of their own name, and setters that store in the field without the `set`. */
export function accessors(...selectors) {
  return Object.fromEntries(selectors.map((selector) => {
    const field = /^_?set(\w+):$/.exec(selector)?.[1].replace(/^./, (letter) => letter.toLowerCase());
    return [selector, field ? (state, value) => void (state[field] = value) : (state) => state[selector]];
  }));
}
