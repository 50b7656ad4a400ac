/** What is stored about a window: the main one's in `window.json`, and those of named ones in `named-windows.json`. */
import * as v from "valibot";
import type { Store } from "../../app/store.ts";
import type { WindowContext } from "../context.ts";

/** Past this many names, the one that was used longest ago is forgotten. */
const MAX_NAMES = 100;

const coordinate = v.pipe(v.number(), v.integer(), v.minValue(-1e5), v.maxValue(1e5));
const side = v.pipe(coordinate, v.minValue(1));
const Remembered = v.object({
  bounds: v.object({ x: coordinate, y: coordinate, width: side, height: side }),
  maximized: v.boolean(),
});
const Named = v.array(v.object({ name: v.string(), ...Remembered.entries }));

type Remembered = v.InferOutput<typeof Remembered>;

export interface BoundsMemory {
  read(): Remembered | undefined;
  /** `current` is called a moment from now. */
  save(current: () => Remembered): void;
}

/** All named windows share one file, and so one write. */
const unsaved = new Map<string, () => Remembered>();

function namedMemory(store: Store, name: string): BoundsMemory {
  const stored = (): v.InferOutput<typeof Named> => store.read("named-windows", Named) ?? [];

  function withChanges(): v.InferOutput<typeof Named> {
    const others = stored().filter((each) => !unsaved.has(each.name));
    const changed = [...unsaved].map(([each, current]) => ({ name: each, ...current() }));
    unsaved.clear();
    return [...changed, ...others].slice(0, MAX_NAMES);
  }

  return {
    read(): Remembered | undefined {
      const found = stored().find((each) => each.name === name);
      return found && { bounds: found.bounds, maximized: found.maximized };
    },
    save(current): void {
      unsaved.set(name, current);
      store.save("named-windows", withChanges);
    },
  };
}

/** Where a window's bounds are stored. Undefined for a window that is not remembered. */
export function memoryOf({ app: { store }, request: { kind, name, byPage } }: WindowContext): BoundsMemory | undefined {
  if (kind === "main") {
    return { read: () => store.read("window", Remembered), save: (current) => store.save("window", current) };
  }
  return name && !byPage ? namedMemory(store, name) : undefined;
}
