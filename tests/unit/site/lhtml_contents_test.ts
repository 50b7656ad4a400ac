import assert from "node:assert/strict";
import { Contents } from "../../../fixtures/lhtml/backend/contents.js";

Deno.test("an LHTML document cannot write past its limits, and gets room back", () => {
  const contents = new Contents();
  const large = new Uint8Array(60 * 2 ** 20);
  contents.write("a/large", large);
  contents.write("a/large", large);
  assert.throws(() => contents.write("b", large), /at most 100 MB/);
  contents.remove("a");
  contents.write("b", large);

  for (let count = 1; count < 10_000; count++) contents.write(`file ${count}`, new Uint8Array());
  assert.throws(() => contents.write("one more", new Uint8Array()), /at most 10000 files/);
});
