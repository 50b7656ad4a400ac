/** Blocks (clang's Block ABI), as completion handlers: each is called once, and returns nothing. */
import { cString } from "../../../common/system/libc.ts";
import { foreignFunction, nativeCallback, rawFunction, zeroOf } from "../../ffi/calls.ts";
import { type Ins, memoryAt, NULL, type Outs, type Pointer } from "../../ffi/types.ts";
import { objc, withPool } from "./runtime.ts";
import { system } from "./system.ts";
import { type AnyObjcType, type ObjcType, pointer, VOID } from "./types.ts";

/** `struct Block_literal_1`, followed in the same allocation by its descriptor and its signature's text. */
const LITERAL = { isa: 0, flags: 8, invoke: 16, descriptor: 24, size: 32 } as const;
const DESCRIPTOR = { literalSize: 8, signature: 16, size: 24 } as const;
const BLOCK_IS_GLOBAL = 1 << 28;
const BLOCK_HAS_SIGNATURE = 1 << 30;

/** A block that native code has handed over. Only the first call of either kind reaches it. */
export interface Completion<Args extends unknown[]> {
  (...args: Args): void;
  /** Calls it with zeros, which grant nothing: they mean "cancel" or "no", or for a device "ask the user". */
  dismiss(): void;
}

/** A global block is never copied or freed by its holders, so this memory lives for good. */
export function allocateBlock(invoke: Pointer, parameters: readonly AnyObjcType[]): Pointer {
  const signature = cString(`v@?${parameters.map(({ encoding }) => encoding).join("")}`);
  const descriptorAt = LITERAL.size;
  const signatureAt = descriptorAt + DESCRIPTOR.size;
  const length = signatureAt + signature.length;
  const block = objc.calloc(1, length);
  const memory = new DataView(memoryAt(block).getArrayBuffer(length));
  memory.setBigUint64(LITERAL.isa, system().symbol("_NSConcreteGlobalBlock"), true);
  memory.setInt32(LITERAL.flags, BLOCK_IS_GLOBAL | BLOCK_HAS_SIGNATURE, true);
  memory.setBigUint64(LITERAL.invoke, invoke, true);
  memory.setBigUint64(LITERAL.descriptor, block + BigInt(descriptorAt), true);
  memory.setBigUint64(descriptorAt + DESCRIPTOR.literalSize, BigInt(LITERAL.size), true);
  memory.setBigUint64(descriptorAt + DESCRIPTOR.signature, block + BigInt(signatureAt), true);
  new Uint8Array(memory.buffer).set(signature, signatureAt);
  return block;
}

/** Copies the block, which may be on the caller's stack, so that it can be answered later. */
function receiveBlock(received: Pointer, parameters: readonly AnyObjcType[]): Completion<never[]> {
  let block = objc._Block_copy(received);
  function callOnce(encode: () => unknown[]): void {
    if (block === NULL) return;
    const args = encode();
    const copy = block;
    block = NULL;
    const invoke = memoryAt(copy).getBigUint64(LITERAL.invoke);
    rawFunction(invoke, foreignFunction([VOID, pointer, ...parameters]))(copy, ...args);
    objc._Block_release(copy);
  }
  return Object.assign(
    (...args: never[]) => callOnce(() => parameters.map((type, index) => type.encode(args[index]))),
    {
      dismiss: () => callOnce(() => parameters.map(({ native }) => zeroOf(native))),
    },
  );
}

/**
 * A function passed as this type is called on the thread that passed it, so only for APIs that promise that.
 *
 * A block is never nil, whatever its header allows. WebKit called the optional block of
 * `closeAllMediaPresentationsWithCompletionHandler:` unchecked until https://github.com/WebKit/WebKit/pull/42827.
 */
export function block<const P extends readonly AnyObjcType[]>(
  ...parameters: P
): ObjcType<(...args: Outs<P>) => void, Completion<Ins<P>>> {
  const waiting = new Map<Pointer, (...args: never[]) => void>();
  const spare: Pointer[] = [];
  let invoke: Pointer | undefined;

  function run(called: Pointer, ...args: never[]): void {
    const action = waiting.get(called);
    if (!action) return;
    waiting.delete(called);
    try {
      action(...args);
    } finally {
      spare.push(called);
    }
  }

  return {
    ...pointer,
    kind: "block",
    encoding: "@?",
    parameters,
    encode(action): Pointer {
      invoke ??= nativeCallback([VOID, pointer, ...parameters], run as never, withPool);
      const literal = spare.pop() ?? allocateBlock(invoke, parameters);
      waiting.set(literal, action as never);
      return literal;
    },
    decode: (raw: Pointer) => receiveBlock(raw, parameters) as never,
  };
}
