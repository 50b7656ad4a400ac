/** Runs before each test file. `deno test` can leave out a whole file by itself, but not one test by its name. */
import { leftOutOn } from "./left_out.ts";

const { test } = Deno;

function namesLeftOutHere(): string[] {
  return leftOutOn().filter(({ path }) => Deno.mainModule.endsWith(path)).flatMap((each) => each.test ?? []);
}

const selectiveTest = new Proxy(test, {
  apply(_target, _receiver, args): void {
    const isLeftOut = namesLeftOutHere().some((start) => String(args[0]).startsWith(start));
    Reflect.apply(isLeftOut ? test.ignore : test, Deno, args);
  },
});

// Deno gives the caller's line as a test's place, so other files keep the real function.
Object.defineProperty(Deno, "test", { get: () => namesLeftOutHere().length > 0 ? selectiveTest : test });
