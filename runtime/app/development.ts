/** What the `dev` command adds: the page's console on standard output, and a reload when a file of the site changes. */
import * as v from "valibot";
import { nameOf } from "../../common/paths.ts";
import { printForDeveloper } from "../process/log.ts";
import { onDiskLookup } from "../serving/site_files.ts";
import type { AppContext } from "./context.ts";

export function setUpDevelopment({ manifest, windows, pages, worker }: AppContext): void {
  if (!manifest.dev) return;
  pages.setState({ relaysConsole: true });
  pages.handle(
    "page.console",
    v.object({ level: v.string(), text: v.string() }),
    ({ level, text }) => printForDeveloper(level, text),
  );

  // A dev server reloads its pages itself.
  if (manifest.dev.url) return;
  const watched = new Set<string>();
  onDiskLookup((path) => {
    if (!watched.has(path)) worker.call("watchSiteFile", path, () => {});
    watched.add(path);
  });
  worker.on("siteChanged", (path) => {
    printForDeveloper("reload", `${nameOf(path)} changed`);
    for (const window of windows.all) {
      if (window.showsAppAddress()) window.shell.webView.reload();
    }
  });
}
