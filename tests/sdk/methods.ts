import { lineage } from "./metadata.ts";
import { typedMethod } from "./typings.ts";
import { isPrivate, UNLISTED_METHODS } from "./unlisted.ts";

export const fromKinds = (kinds) =>
  kinds?.map((kind) =>
    Array.isArray(kind)
      ? { kind: "block", signature: () => fromKinds(kind) }
      : kind.startsWith("CG")
      ? { kind: "struct", name: kind }
      : { kind }
  );

/**
 * Apple's signature, result first, of a method that a class or an adopter of a protocol answers. Each type has a `kind`;
 * an object may have its class's `name` and `nullable`, a struct has a `name`, and a block a `signature()`.
 */
export function appleMethod(owner, selector) {
  // The metadata has no private classes.
  if (isPrivate(owner)) return fromKinds(UNLISTED_METHODS[`${owner} ${selector}`]);
  for (const [name, { methods }] of lineage(owner)) {
    const unlisted = UNLISTED_METHODS[`${name} ${selector}`];
    if (unlisted) return fromKinds(unlisted);
    if (!methods().has(selector)) continue;
    const typed = typedMethod(name, selector);
    return methods().get(selector)().map((type, index) =>
      type.kind === "object" ? { ...type, ...typed?.[index] } : type
    );
  }
}
