/** Gives our classes the standard's names, beside those that WebKit has for the origin's private file system. */
import type { Frame } from "../frame.ts";

/** The handle classes, of which a page and a worker each have their own. */
type Classes = Record<
  "FileSystemHandle" | "FileSystemFileHandle" | "FileSystemDirectoryHandle" | "FileSystemWritableFileStream",
  { prototype: object }
>;

function defineValue(object: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(object, key, { value, writable: true, configurable: true });
}

export function exposeClasses(frame: Frame, classes: Classes): void {
  for (const [name, ours] of Object.entries(classes)) {
    const exposed: { prototype: object } = Reflect.get(frame, name) ?? ours;
    const isEither = (value: object): boolean =>
      [ours, exposed].some(({ prototype }) => Object.prototype.isPrototypeOf.call(prototype, value));
    if (exposed === ours) defineValue(frame, name, ours);
    else defineValue(exposed, Symbol.hasInstance, isEither);
    if (frame !== self) continue;
    defineValue(ours, "name", name);
    defineValue(ours.prototype, Symbol.toStringTag, name);
    // Libraries that copy values leave an object alone if they know its constructor.
    defineValue(ours.prototype, "constructor", exposed);
  }
}
