/** Objects whose methods are written in JavaScript. */
import { nativeCallback, nativeFunction } from "../../ffi/calls.ts";
import { type Call, type Callback, NULL, type Pointer } from "../../ffi/types.ts";
import { NSObject } from "../declarations/foundation.ts";
import type { Completion } from "./blocks.ts";
import type { Action, ObjcProtocol } from "./declare.ts";
import { objc, withPool } from "./runtime.ts";
import { id, idOrNil, type ObjcSignature, rawSelector, VOID } from "./types.ts";

/** A common name such as `AppDelegate` can clash with a class in a framework. */
const CLASS_PREFIX = "HtmlToApp";

type Handler = (self: Pointer, ...args: never[]) => unknown;

function encodingOf(types: ObjcSignature): string {
  return types.map(({ encoding }) => encoding).join("");
}

function addMethod(owner: Pointer, selector: string, signature: ObjcSignature, handler: Handler): void {
  const [result, ...parameters] = signature;
  const full = [result, id, rawSelector, ...parameters] as const;
  const method = (self: Pointer, _selector: Pointer, ...args: never[]): unknown => {
    try {
      return handler(self, ...args);
    } catch (error) {
      // WebKit raises an exception when it frees a completion handler that was never called.
      parameters.forEach(({ kind }, index) => kind === "block" && (args[index] as Completion<[]>).dismiss());
      throw error;
    }
  };
  objc.class_addMethod(
    owner,
    objc.sel_registerName(selector),
    nativeCallback(full, method as never, withPool),
    encodingOf(full),
  );
}

/** Its methods run on the thread that calls this, and each `name` serves once. */
function defineClass(
  name: string,
  superclass: Pointer,
  protocol: ObjcProtocol,
  handlerFor: (selector: string) => Handler,
): Pointer {
  const created = objc.objc_allocateClassPair(superclass, CLASS_PREFIX + name, 0);
  if (created === NULL) throw new Error(`The class ${CLASS_PREFIX}${name} exists already`);
  // The runtime knows a protocol only if some loaded code uses it.
  const adopted = protocol.name ? objc.objc_getProtocol(protocol.name) : NULL;
  if (adopted !== NULL) objc.class_addProtocol(created, adopted);
  for (const [selector, signature] of Object.entries(protocol.methods)) {
    addMethod(created, selector, signature, handlerFor(selector));
  }
  objc.objc_registerClassPair(created);
  return created;
}

/**
 * The defined classes, by name. A class and its native callbacks are never freed, so each is defined once and serves
 * every window.
 */
const classes = new Map<string, Pointer>();
const handlersByInstance = new Map<Pointer, Record<string, unknown>>();

function classFor(name: string, define: () => Pointer): Pointer {
  const found = classes.get(name) ?? define();
  classes.set(name, found);
  return found;
}

function handlerOf(instance: Pointer, selector: string): ((...args: unknown[]) => unknown) | undefined {
  return handlersByInstance.get(instance)?.[selector] as (...args: unknown[]) => unknown;
}

/** Returns a new object of the class `name`. Delegates and targets are held weakly, so it lives until `dispose`. */
export function implement<T extends Record<string, ObjcSignature>>(
  name: string,
  protocol: ObjcProtocol<T>,
  handlers: { [Selector in keyof T]: Callback<T[Selector]> },
): Pointer {
  const dispatcherFor = (selector: string): Handler => (self, ...args) => {
    const handler = handlerOf(self, selector);
    if (!handler) throw new Error(`${selector} was sent to a ${name} that is no longer in use`);
    return handler(...args);
  };
  const created = classFor(name, () => defineClass(name, NSObject.classObject(), protocol, dispatcherFor));
  const instance = NSObject.subclass(created)["+new"]();
  handlersByInstance.set(instance, handlers);
  return instance;
}

/** Releases an object from `implement` or `instantiateSubclass`, and forgets its handlers. */
export function dispose(instance: Pointer): void {
  handlersByInstance.delete(instance);
  NSObject.release(instance);
}

type Override<S> = Callback<S> extends (...args: infer Args) => infer Result
  ? (inherited: Call<S>, ...args: Args) => Result
  : never;

/**
 * Returns a new object of the class `name`, which overrides methods that `superclass` has. `create` makes it, and each
 * override is first given the inherited method.
 */
export function instantiateSubclass<T extends Record<string, ObjcSignature>>(
  name: string,
  superclass: Pointer,
  protocol: ObjcProtocol<T>,
  overrides: { [Selector in keyof T]: Override<T[Selector]> },
  create: (subclass: Pointer) => Pointer,
): Pointer {
  function dispatcherFor(selector: string): Handler {
    const [result, ...parameters] = protocol.methods[selector];
    const registered = objc.sel_registerName(selector);
    const implementation = objc.class_getMethodImplementation(superclass, registered);
    const original = nativeFunction(implementation, [result, id, rawSelector, ...parameters]);
    return (self, ...args) => {
      const inherited = (...given: never[]): unknown => original(self, registered, ...given);
      // AppKit may keep a view for a while after it has been disposed of.
      const override = handlerOf(self, selector);
      return override ? override(inherited, ...args) : inherited(...args);
    };
  }
  const instance = create(classFor(name, () => defineClass(name, superclass, protocol, dispatcherFor)));
  handlersByInstance.set(instance, overrides);
  return instance;
}

/** The selector that every `target` answers to. */
export const TARGET_ACTION: Action = { selector: "htmlToAppPerform:" };

/** An object for an API that takes a target and an action. */
export function target(handler: (sender: Pointer) => void): Pointer {
  return implement("Target", { methods: { [TARGET_ACTION.selector]: [VOID, idOrNil] as const } }, {
    [TARGET_ACTION.selector]: handler,
  });
}

/** Defines a subclass that answers `alias` with the inherited `method`, so that any thread may send it. */
export function defineAlias(
  name: string,
  superclass: Pointer,
  alias: Action,
  [result, ...parameters]: ObjcSignature,
  method: Action,
): Pointer {
  const created = defineClass(name, superclass, { methods: {} }, () => () => {});
  const implementation = objc.class_getMethodImplementation(superclass, objc.sel_registerName(method.selector));
  objc.class_addMethod(
    created,
    objc.sel_registerName(alias.selector),
    implementation,
    encodingOf([result, id, rawSelector, ...parameters]),
  );
  return created;
}

/** Replaces a method of one of Apple's private classes, for good. It does nothing on a system that lacks the method. */
export function replacePrivateMethod<const S extends ObjcSignature>(
  className: string,
  selector: string,
  [result, ...parameters]: S,
  handler: Callback<S>,
): void {
  const owner = objc.objc_getClass(className);
  const method = owner === NULL ? NULL : objc.class_getInstanceMethod(owner, objc.sel_registerName(selector));
  if (method === NULL) return;
  const replacement = (_self: Pointer, _selector: Pointer, ...args: never[]): unknown =>
    (handler as (...args: never[]) => unknown)(...args);
  const signature = [result, id, rawSelector, ...parameters] as const;
  objc.method_setImplementation(method, nativeCallback(signature, replacement as never, withPool));
}
