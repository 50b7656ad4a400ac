/** The minifier of `deno bundle` drops a `using` whose name appears only once, and with it the disposal. */
import assert from "node:assert/strict";
import { runEsbuild } from "../../../compiler/backend/esbuild.ts";
import { bundle } from "../../../compiler/engine/runtime_bundle.ts";

async function countDisposals(contents) {
  const { outputFiles } = await runEsbuild({ stdin: { contents }, supported: { using: false } });
  return outputFiles[0].text.match(/= __using\(_stack/g).length;
}

Deno.test({
  name: "minifying loses no disposal",
  // esbuild keeps a timer.
  sanitizeOps: false,
  async fn() {
    for (const entry of ["main.ts", "runtime/linux/main.ts"]) {
      const plain = await countDisposals(await bundle(entry, "--packages=external"));
      const minified = await countDisposals(await bundle(entry, "--packages=external", "--minify"));
      assert.equal(minified, plain, `In ${entry}: use try and finally where the name appears only once`);
    }
  },
});
