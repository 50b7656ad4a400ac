/** What a tab may send. */
import * as v from "valibot";
import type { Arrival, ToShell } from "../../../bridge/browser/protocol.ts";

const Rect = v.object({ x: v.number(), y: v.number(), width: v.number(), height: v.number() });
const State = v.object({
  bounds: Rect,
  screen: v.object({ bounds: Rect, workArea: Rect, scale: v.number(), primary: v.boolean() }),
  fullscreen: v.boolean(),
  hasFocus: v.boolean(),
  title: v.string(),
});

export const ArrivalSchema: v.GenericSchema<string, Arrival> = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ url: v.string(), state: State, window: v.optional(v.string()), opener: v.optional(v.string()) }),
);

export const MessageSchema: v.GenericSchema<ToShell> = v.variant("type", [
  v.object({ type: v.literal("call"), id: v.number(), json: v.string() }),
  v.object({ type: v.literal("exists"), id: v.number(), path: v.string() }),
  v.object({ type: v.literal("list"), id: v.number(), folder: v.nullable(v.string()) }),
  v.object({
    type: v.literal("answer"),
    question: v.number(),
    answer: v.nullable(v.union([v.number(), v.array(v.string())])),
  }),
  v.object({ type: v.literal("shortcut"), id: v.number() }),
  v.object({ type: v.literal("state"), state: State }),
  v.object({ type: v.literal("notOpened"), window: v.string() }),
  v.object({ type: v.literal("leaving") }),
]);
