/** Schemas that the calls of several capabilities share. */
import * as v from "valibot";
import { LIMITS } from "../../bridge/protocol/limits.ts";
import { BridgeError } from "../../bridge/protocol/messages.ts";

const STOP_AT_FIRST_ISSUE = { abortEarly: true };

export function checked<T>(schema: v.GenericSchema<unknown, T>, input: unknown): T {
  const result = v.safeParse(schema, input, STOP_AT_FIRST_ISSUE);
  if (result.success) return result.output;
  const [issue] = result.issues;
  const path = v.getDotPath(issue);
  throw new BridgeError("invalid-argument", `${path ? `${path}: ` : ""}${issue.message}`.slice(0, 300));
}

export const Nothing = v.null();

/** Text for native code, which would end it at a NUL and may refuse half a surrogate pair. */
export const Label = v.pipe(
  v.string(),
  v.maxLength(LIMITS.label),
  v.transform((text) => text.toWellFormed().replaceAll("\0", "")),
);

/** Cleans text as `Label` does, but truncates it instead of refusing it. For text that a page takes from its user. */
export function clipped(text: string, length: number = LIMITS.label): string {
  return (text.length > length ? `${text.slice(0, length)}…` : text).toWellFormed().replaceAll("\0", "");
}

export const ClippedText = v.pipe(v.string(), v.transform((text) => clipped(text)));

/** What a window's width and height can be, in points. */
export const SIDE = { least: 1, most: 16384 } as const;

export function points(least: number, most: number) {
  return v.pipe(v.number(), v.minValue(least), v.maxValue(most), v.transform(Math.round));
}

export const WindowSide = points(SIDE.least, SIDE.most);

export const PathText = v.pipe(
  v.string(),
  v.maxLength(LIMITS.label),
  v.check((text) => text.isWellFormed() && !text.includes("\0"), "No file name holds such a character"),
);

export const LOCATION = { id: v.string(), base: PathText, path: PathText };

export const Upload = v.object({ staged: v.optional(v.number()), parts: v.number(), last: v.string() });
