import assert from "node:assert/strict";
import { readProjectFolder } from "../../compiler/embedded/project_files.ts";
import { startReportServer } from "../../tools/selftest/report_server.ts";
import { tempFolder } from "../support/files.ts";
import { eventually } from "../support/process.ts";
import { startServe } from "../support/serve.ts";
import { startBrowser } from "./support.ts";

/** Each names the start of a row. */
const NOT_IN_A_BROWSER = [
  // WebKit's own ways. access_test.ts has what takes the place of the first.
  "A forged message is refused",
  "The user agent names Safari",
  "Picture in Picture is on",
  // Nothing but the command line opens items.
  "A file that is opened later",
  "A link of the app's scheme arrives",
  "Recent items outlive a quit",
  // The user sizes a tab, and one without a page of the app is not among its windows.
  "The window takes a title, a size and a zoom",
  "The page knows its window's outer size",
  "window.open gives the app's page a window",
  "A blank window shows",
  "A blob opens in a window",
  "Another site's popup",
];
const LAUNCH_MS = 180_000;

function siteFiles(reportUrl) {
  const files = new Map(readProjectFolder("tools/selftest/site"));
  const filter = `for (const name in checks) {
    if (${JSON.stringify(NOT_IN_A_BROWSER)}.some((start) => name.startsWith(start))) delete checks[name];
  }`;
  const main = new TextDecoder().decode(files.get("main.js"));
  files.set("main.js", main.replace('await report("plan"', (call) => filter + call));
  files.set("report-url.txt", reportUrl).set("origin.txt", "http");
  const source = [...files.values()].map((content) =>
    content instanceof Uint8Array ? new TextDecoder().decode(content) : content
  );
  for (const start of NOT_IN_A_BROWSER) {
    assert.equal(source.filter((text) => text.includes(`"${start}`)).length, 2, start);
  }
  return Object.fromEntries([...files].map(([name, content]) => [`site/${name}`, content]));
}

Deno.test("the rows of selftest that apply to a browser pass under serve", async () => {
  const rows = [];
  await using reports = startReportServer((row) => rows.push(row), {
    change: () => Deno.writeTextFile(folder.at("Folder ação/note.txt"), "changed"),
  });
  using folder = tempFolder({ ...siteFiles(reports.url), "Folder ação/note.txt": "first note", "later.txt": "" });
  await using browser = await startBrowser();
  let port = 0;
  try {
    for (const [launch, items] of [["first", ["Folder ação"]], ["second", []]]) {
      reports.begin(launch);
      const flags = ["--allow-host", reports.host, "--port", String(port), "--backend", "site/backend_module.js"];
      await using server = await startServe(folder, ["site", ...flags, "--", ...items]);
      port = server.port;
      await browser.open(server.url);
      await eventually(() => assert(!server.isRunning(), `The last row was "${rows.at(-1)?.name}"`), LAUNCH_MS);
      assert.deepEqual(reports.end(), { started: true, unreported: [] });
      assert.equal((await server.exited()).code, 0, server.printed.stderr);
    }
  } finally {
    reports.end();
  }
  assert.deepEqual(rows.filter(({ ok }) => !ok), []);
  assert(rows.length > 35, `Only ${rows.length} rows ran`);
});
