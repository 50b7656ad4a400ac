import assert from "node:assert/strict";
import { realApp } from "../../support/real_app.ts";
import { startServer } from "../../support/services.ts";

const CASES = [
  [{ LANG: "C.UTF-8" }, "en-US", "1,234.5"],
  [{ LANG: "sr_RS@latin" }, "sr-Latn-RS", "1.234,5"],
  [{ LANG: "C.UTF-8", LANGUAGE: "de_DE:fr" }, "de-DE", "1.234,5"],
];

async function readLanguages(url) {
  const inWorker = await new Promise((resolve) => new Worker("/worker.js").onmessage = ({ data }) => resolve(data));
  return {
    page: navigator.language,
    inWorker,
    intl: Intl.DateTimeFormat().resolvedOptions().locale,
    number: (1234.5).toLocaleString(navigator.languages),
    header: (await (await fetch(url)).text()).split(",")[0],
  };
}

Deno.test("a page, its workers and its requests have a valid language", async (t) => {
  await using server = startServer((_, { headers }) =>
    new Response(headers.get("Accept-Language"), { headers: { "Access-Control-Allow-Origin": "*" } })
  );
  await using app = await realApp({ "worker.js": "postMessage(navigator.language)" });
  for (const [env, tag, number] of CASES) {
    await t.step(JSON.stringify(env), async () => {
      await app.launch([], { env });
      const seen = await app.evaluate(readLanguages, server.url);
      await app.quit();
      assert.deepEqual(seen, { page: tag, inWorker: tag, intl: tag, number, header: tag });
    });
  }
});
