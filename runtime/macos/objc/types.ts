/** The C types in Objective-C signatures. Each also says what Apple's declaration must be for it to fit. */
import { thisProcess } from "../../../common/system/mod.ts";
import * as c from "../../ffi/types.ts";
import { type CType, NULL, type Pointer } from "../../ffi/types.ts";

export interface ObjcType<In, Out = In> extends CType<In, Out> {
  /** The kind of type in the SDK; for a struct, its name. */
  readonly kind: string;
  /** As `@encode` gives it. */
  readonly encoding: string;
  /** The class of an object that is converted to or from a JavaScript value. */
  readonly className?: string;
  /** Whether it lets nil be passed. */
  readonly nullable?: boolean;
  /** A block's parameters. */
  readonly parameters?: readonly AnyObjcType[];
}

export type AnyObjcType = ObjcType<never, unknown>;
/** The result's type, then those of the parameters after `self` and `_cmd`. */
export type ObjcSignature = readonly [AnyObjcType, ...AnyObjcType[]];

export const VOID: ObjcType<void> = { ...c.none, kind: "void", encoding: "v" };
export const int: ObjcType<number> = { ...c.i64, kind: "i64", encoding: "q" };
export const uint: ObjcType<number> = { ...c.u64, kind: "u64", encoding: "Q" };
export const int32: ObjcType<number> = { ...c.i32, kind: "i32", encoding: "i" };
export const uint32: ObjcType<number> = { ...c.u32, kind: "u32", encoding: "I" };
export const float: ObjcType<number> = { ...c.f32, kind: "f32", encoding: "f" };
export const double: ObjcType<number> = { ...c.f64, kind: "f64", encoding: "d" };
export const pointer: ObjcType<Pointer> = { ...c.ptr, kind: "pointer", encoding: "^v" };
export const bytes: ObjcType<ArrayBufferView | null, never> = { ...c.buffer, kind: "pointer", encoding: "^v" };
export const cText: ObjcType<string | null> = { ...c.str, kind: "pointer", encoding: "*" };
export const rawSelector: ObjcType<Pointer> = { ...c.ptr, kind: "selector", encoding: ":" };
export const idOrNil: ObjcType<Pointer> = { ...c.ptr, kind: "object", encoding: "@", nullable: true };

/**
 * An object that must not be nil. Passing nil throws in JavaScript, which could not catch the Objective-C exception.
 */
export const id: ObjcType<Pointer> = {
  ...idOrNil,
  nullable: false,
  encode(object: Pointer): Pointer {
    if (object === NULL) throw new Error("nil where an object is required");
    return object;
  },
};

/** `bool` on arm64 and `signed char` on Intel, where any value but zero is true. */
export const BOOL: ObjcType<boolean> = {
  native: "i8",
  kind: "bool",
  encoding: thisProcess.arch() === "aarch64" ? "B" : "c",
  encode: Number,
  decode: (raw: number) => raw !== 0,
};

/** A struct of doubles. It must travel as a struct: Intel passes one of over 16 bytes on the stack. */
function doubles<const Field extends string>(kind: string, encoding: string, ...fields: Field[]) {
  type Value = Record<Field, number>;
  const type: ObjcType<Value> = {
    native: { struct: fields.map(() => "f64") },
    kind,
    encoding,
    encode: (value) => Float64Array.from(fields, (field) => value[field]),
    decode(raw: Uint8Array): Value {
      const view = new DataView(raw.buffer, raw.byteOffset);
      return Object.fromEntries(fields.map((field, index) => [field, view.getFloat64(8 * index, true)])) as Value;
    },
  };
  return type;
}

export const point = doubles("CGPoint", "{CGPoint=dd}", "x", "y");
export const size = doubles("CGSize", "{CGSize=dd}", "width", "height");
export const rect = doubles("CGRect", "{CGRect={CGPoint=dd}{CGSize=dd}}", "x", "y", "width", "height");
export const coordinate = doubles("CLLocationCoordinate2D", "{CLLocationCoordinate2D=dd}", "latitude", "longitude");
