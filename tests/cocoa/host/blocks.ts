/** Blocks, in both directions, checked as WebKit and the blocks runtime check them. */
import { memoryAt } from "../../../runtime/ffi/types.ts";
import { c, symbol } from "./libraries.ts";
import { callbackOf, isFreed, nil, respondsTo, send, signatureOf, tell, toNative } from "./objc.ts";
import { require } from "./violation.ts";

const BLOCK_HAS_COPY_DISPOSE = 1n << 25n;
const BLOCK_IS_GLOBAL = 1 << 28;
const BLOCK_HAS_SIGNATURE = 1 << 30;
const VOID = [{ kind: "void" }];
const THREAD_TIMEOUT_MS = 5000;

function allocateWords(...words) {
  const memory = c.calloc(words.length, 8);
  new BigUint64Array(memoryAt(memory).getArrayBuffer(8 * words.length)).set(words);
  return memory;
}

/** Each handler that has been handed out, by the number that its block captures. */
const handlers = new Map();
let nextNumber = 0n;

function handlerOf(block) {
  const handler = handlers.get(memoryAt(block).getBigUint64(32));
  require(handler && (block !== handler.onStack || handler.inCall), "A completion handler was used after it was freed");
  return handler;
}

function release(handler) {
  if (--handler.references > 0) return;
  require(handler.called, `The completion handler of ${handler.selector} was never called`);
  handlers.delete(handler.number);
}

const descriptor = allocateWords(
  0n,
  40n,
  callbackOf(VOID, 2, (_, source) => void handlerOf(source).references++),
  callbackOf(VOID, 1, (block) => release(handlerOf(block))),
);
const invokers = new Map();

/** The selectors of the handlers that the shell holds and has not called. */
export function unansweredHandlers() {
  return [...handlers.values()].filter(({ called, inCall }) => !called && !inCall).map(({ selector }) => selector);
}

/** How many handlers the shell has copied and not released. */
export const heldHandlers = () => handlers.size;

/** Calls a delegate method whose last argument is a completion handler, which is on the stack as WebKit's are. */
export function tellWithHandler(delegate, protocol, selector, args, onAnswer) {
  require(!isFreed(delegate), `The ${protocol} was freed before ${selector}`);
  if (!respondsTo(delegate, selector)) return false;
  if (!invokers.has(selector)) {
    invokers.set(
      selector,
      callbackOf(signatureOf(protocol, selector).at(-1).signature(), 1, (block, ...answer) => {
        const handler = handlerOf(block);
        require(!handler.called, `The completion handler of ${selector} was called twice`);
        handler.called = true;
        handler.onAnswer(...answer);
      }),
    );
  }
  const number = ++nextNumber;
  const onStack = allocateWords(
    symbol("_NSConcreteStackBlock"),
    BLOCK_HAS_COPY_DISPOSE,
    invokers.get(selector),
    descriptor,
    number,
  );
  const handler = { number, selector, onAnswer, onStack, inCall: true, references: 1 };
  handlers.set(number, handler);
  tell(delegate, protocol, selector, ...args, onStack);
  handler.inCall = false;
  release(handler);
  return true;
}

/** Things that other threads are doing. The scene's clock checks on them. */
const threads = new Set();

/** How many such threads, started from either isolate, have not returned. */
export const runningThreads = () => memoryAt(symbol("running_threads")).getInt32();

export function checkThreads() {
  for (const thread of threads) {
    if (memoryAt(thread.call).getBigUint64(48) !== 0n) {
      threads.delete(thread);
      for (const object of thread.objects) send(object, "release");
    }
    require(
      !threads.has(thread) || Date.now() < thread.deadline,
      `${thread.what} was called on another thread and never returned: it belongs to the main isolate`,
    );
  }
}

/** Calls a C function on a new thread. `objects` stay alive until it returns. */
export function callOnAnotherThread(what, address, args, objects = []) {
  const call = allocateWords(address, ...[...args, 0n, 0n, 0n, 0n, 0n].slice(0, 5).map(BigInt), 0n);
  for (const object of objects) send(object, "retain");
  threads.add({ what, call, objects, deadline: Date.now() + THREAD_TIMEOUT_MS });
  c.call_on_new_thread(call);
}

/** A global block that ignores its arguments, and that any thread may call. */
export const IDLE_BLOCK = allocateWords(
  symbol("_NSConcreteGlobalBlock"),
  BigInt(BLOCK_IS_GLOBAL),
  symbol("getpid"),
  descriptor,
);

/** Keeps a block that the shell passed as the last argument of a method, to call it once later. */
export function keepBlock(owner, selector, block) {
  const memory = memoryAt(block);
  const [, ...parameters] = signatureOf(owner, selector).at(-1).signature();
  require(memory.getBigUint64() === symbol("_NSConcreteGlobalBlock"), `The block for ${selector} has the wrong isa`);
  require(memory.getInt32(8) === (BLOCK_IS_GLOBAL | BLOCK_HAS_SIGNATURE), `The block for ${selector} has wrong flags`);
  const described = memoryAt(memory.getBigUint64(24));
  const types = memoryAt(described.getBigUint64(16)).getCString();
  const expected = parameters.map(({ kind }) => ({ object: "@", bool: "[Bc]", i64: "[qQ]" }[kind])).join("");
  require(described.getBigUint64(8) === 32n, `The block for ${selector} has the wrong size`);
  require(new RegExp(`^v@\\?${expected}$`).test(types), `The block for ${selector} has the signature ${types}`);

  const copy = c._Block_copy(block);
  const words = (args) =>
    [0, 1].map((index) => BigInt.asUintN(64, BigInt(parameters[index] ? toNative(parameters[index], args[index]) : 0)));
  return {
    call(...args) {
      c.call_block(copy, ...words(args));
      c._Block_release(copy);
    },
    callOnAnotherThread(...args) {
      const raw = words(args);
      const objects = raw.filter((word, index) => word !== nil && parameters[index].kind === "object");
      callOnAnotherThread(`The block for ${selector}`, symbol("call_block"), [copy, ...raw], objects);
    },
  };
}
