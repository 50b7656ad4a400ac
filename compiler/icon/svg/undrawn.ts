/** Reports the properties that the renderer would pass over without a word. */
import type { ReportDifference } from "../source_image.ts";

/** Matches a value that is neither `none` nor a reference, once `plainReferences` has rewritten it. */
const NOT_A_REFERENCE = /^(?!none|url\(#)/;
/** For each property, the values that the renderer does not draw. */
const UNDRAWN = new Map<string, RegExp>([
  ["clip-path", NOT_A_REFERENCE],
  ["mask", NOT_A_REFERENCE],
  ["mask-image", NOT_A_REFERENCE],
  ["fill", /^context-/],
  ["stroke", /^context-/],
  ["fr", /[1-9]/],
  ["orient", /auto-start-reverse/],
  ["vector-effect", /non-scaling-stroke/],
  ["text-shadow", /^(?!none)/],
  ["offset-path", /^(?!none)/],
]);

export function reportUndrawn(attributes: Map<string, string>, reportDifference: ReportDifference): void {
  for (const [property, value] of attributes) {
    const isUndrawn = UNDRAWN.get(property)?.test(value) || /^(calc|min|max|clamp)\(/.test(value);
    if (isUndrawn) reportDifference(`its "${property}: ${value.slice(0, 60)}" is left out`);
  }
}
