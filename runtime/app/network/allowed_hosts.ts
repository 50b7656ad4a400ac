/** Restricts an app to its allowed hosts, and offers `http.fetch`. */
import * as v from "valibot";
import { originOf } from "../../../common/manifest/mod.ts";
import { Upload } from "../../guards/arguments.ts";
import type { AppContext } from "../context.ts";
import { passToWorker } from "../files/fs.ts";

const HttpRequest = v.object({
  request: v.number(),
  url: v.pipe(v.string(), v.url()),
  method: v.string(),
  headers: v.array(v.tuple([v.string(), v.string()])),
  redirect: v.picklist(["follow", "error", "manual"]),
  body: v.optional(Upload),
});

export interface Network {
  /** Calls `proceed` once the rules are in force. No page loads without them. */
  whenRestricted(proceed: () => void): void;
  /** Lets the page reach a server of the runtime's own. */
  admit(url: string, proceed: () => void): void;
}

export function setUpNetwork(app: AppContext): Network {
  const { network: { sealed, hosts }, dev, http } = app.manifest;
  const allowed = new Set(hosts);
  if (dev?.url || http) allowed.add(new URL(originOf(app.manifest)).host);
  passToWorker(app, "http.fetch", HttpRequest);
  passToWorker(app, "http.abort", v.object({ request: v.number() }));

  function whenRestricted(proceed: () => void): void {
    if (!sealed) return proceed();
    app.shell.web.restrictNetwork([...allowed], (problem) => {
      if (problem !== undefined) app.fail(new Error(`The app cannot be sealed off from the network: ${problem}`));
      proceed();
    });
  }

  return {
    whenRestricted,
    admit(url, proceed): void {
      allowed.add(new URL(url).host);
      whenRestricted(proceed);
    },
  };
}
