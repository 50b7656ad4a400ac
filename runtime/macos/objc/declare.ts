/**
 * Turns the tables in `declarations/` into the only means of sending a message or naming a constant, and keeps them
 * for the test that compares them with Apple's SDK.
 */
import { foreignFunction } from "../../ffi/calls.ts";
import { type Ins, memoryAt, NULL, type Out, type Pointer } from "../../ffi/types.ts";
import { classNamed, objc } from "./runtime.ts";
import { system } from "./system.ts";
import { BOOL, idOrNil, type ObjcSignature, type ObjcType, rawSelector } from "./types.ts";

/** A method that macOS 12.0 lacks, or that is private. Sent to an object without it, it does nothing. */
interface Optional<S extends ObjcSignature = ObjcSignature> {
  optional: S;
}

/** By selector. A class method's starts with `+`. */
export type MethodTable = Record<string, ObjcSignature | Optional>;

type Method<S> = S extends Optional<infer Signature>
  ? Signature extends readonly [infer R, ...infer P] ? (receiver: Pointer, ...args: Ins<P>) => Out<R> | undefined
  : never
  : S extends readonly [infer R, ...infer P] ? (receiver: Pointer, ...args: Ins<P>) => Out<R>
  : never;

type ClassMethod<S> = Method<S> extends (receiver: Pointer, ...args: infer Args) => infer Result
  ? (...args: Args) => Result
  : never;

export type ObjcClass<T> =
  & { readonly [Selector in keyof T]: Selector extends `+${string}` ? ClassMethod<T[Selector]> : Method<T[Selector]> }
  & {
    classObject(): Pointer;
    /** The same methods, with class methods going to a subclass that was made at run time. */
    subclass(created: Pointer): ObjcClass<T>;
  };

export interface ObjcProtocol<T extends Record<string, ObjcSignature> = Record<string, ObjcSignature>> {
  /** Absent for methods of our own, which are reached through a target and a selector. */
  readonly name?: string;
  readonly methods: T;
}

/** A selector that is passed as a value. */
export interface Action {
  /** The class that Apple declares it on; absent for one of our own. */
  readonly owner?: string;
  readonly selector: string;
}

export const DECLARED = {
  classes: [] as { name: string; methods: MethodTable }[],
  protocols: [] as ObjcProtocol[],
  actions: [] as Action[],
  enums: [] as { name: string; members: Record<string, number> }[],
  constants: {} as Record<string, number>,
  objects: [] as string[],
};

export const SEL: ObjcType<Action | null, never> = {
  ...rawSelector,
  encode: (action) => action ? objc.sel_registerName(action.selector) : NULL,
  decode: (raw) => raw,
};

export function optional<const S extends ObjcSignature>(...signature: S): Optional<S> {
  return { optional: signature };
}

type Sender = (receiver: Pointer, ...args: never[]) => unknown;

function sender(selector: string, [result, ...parameters]: ObjcSignature): Sender {
  let bound: { send: (...args: unknown[]) => unknown; name: Pointer } | undefined;
  return (receiver, ...args) => {
    const { send, name } = bound ??= {
      send: system().sender(foreignFunction([result, idOrNil, rawSelector, ...parameters])),
      name: objc.sel_registerName(selector),
    };
    return result.decode(send(receiver, name, ...parameters.map((type, index) => type.encode(args[index]))) as never);
  };
}

const NSObjectProtocol = objcClass("NSObject", { "respondsToSelector:": [BOOL, SEL] });

function guardedSender(selector: string, signature: ObjcSignature): Sender {
  const send = sender(selector, signature);
  return (receiver, ...args) =>
    NSObjectProtocol["respondsToSelector:"](receiver, { selector }) ? send(receiver, ...args) : undefined;
}

function bindClass<T extends MethodTable>(methods: T, classObject: () => Pointer): ObjcClass<T> {
  const entries = Object.entries(methods).map(([key, declared]) => {
    const selector = key.replace(/^\+/, "");
    const send = "optional" in declared ? guardedSender(selector, declared.optional) : sender(selector, declared);
    return [key, key === selector ? send : (...args: never[]) => send(classObject(), ...args)];
  });
  return {
    ...Object.fromEntries(entries),
    classObject,
    subclass: (created: Pointer) => bindClass(methods, () => created),
  };
}

export function objcClass<const T extends MethodTable>(name: string, methods: T): ObjcClass<T> {
  DECLARED.classes.push({ name, methods });
  let found: Pointer | undefined;
  return bindClass(methods, () => found ??= classNamed(name));
}

/** Lists only the methods that the shell implements. */
export function objcProtocol<const T extends Record<string, ObjcSignature>>(name: string, methods: T): ObjcProtocol<T> {
  DECLARED.protocols.push({ name, methods });
  return { name, methods };
}

export function objcAction(owner: string, selector: string): Action {
  DECLARED.actions.push({ owner, selector });
  return { owner, selector };
}

/** Members are named without the prefix that they share. */
export function objcEnum<const T extends Record<string, number>>(name: string, members: T): T {
  DECLARED.enums.push({ name, members });
  return members;
}

export function objcConstants<const T extends Record<string, number>>(values: T): T {
  Object.assign(DECLARED.constants, values);
  return values;
}

/** An object that a framework exports in a variable. */
export function objcObject(name: string): () => Pointer {
  DECLARED.objects.push(name);
  let object: Pointer | undefined;
  return () => object ??= memoryAt(system().symbol(name)).getBigUint64();
}
