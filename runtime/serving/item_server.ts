/** Serves what the user has opened, as data: nothing in it runs, and it does not have the app's origin. */
import { BridgeError, type ErrorCode } from "../../bridge/protocol/messages.ts";
import { entriesOf } from "../../bridge/protocol/places.ts";
import { nameOf } from "../../common/paths.ts";
import { decodePath } from "../../common/site/url_paths.ts";
import { atLocation, type FileContext } from "../files/mod.ts";
import { checkIsFile, entryOf, listFolder } from "../files/reading.ts";
import type { ResourceRequest, ResourceResponse } from "../shell/mod.ts";
import { fileResponse, textResponse } from "./responses.ts";
import type { Route } from "./router.ts";
import { openDiskFile } from "./site_files.ts";

const STATUSES: Partial<Record<ErrorCode, number>> = { "not-found": 404, "io": 500 };

function serveItem(grants: FileContext["grants"], urlPath: string, request: ResourceRequest): ResourceResponse {
  const [id, ...segments] = urlPath.split("/");
  const grant = grants.get(id);
  const path = decodePath(segments.join("/"));
  if (path.includes("\0")) return textResponse(404, "Not found");
  const isOpenedFile = grant && !grant.isDirectory && path === nameOf(grant.path);
  return atLocation(grants, { id, base: "", path: isOpenedFile ? "" : path }, (place) => {
    const { isDirectory, name } = entryOf(place);
    if (isDirectory) {
      const { rows, ...folder } = listFolder(place);
      return textResponse(200, JSON.stringify({ ...folder, entries: entriesOf(folder, rows) }), "application/json");
    }
    checkIsFile(place);
    return fileResponse(name, openDiskFile(place.diskPath), request);
  });
}

export function itemRoute(grants: FileContext["grants"]): Route {
  return (path, request, respond) => {
    let response: ResourceResponse;
    try {
      response = serveItem(grants, path, request);
    } catch (error) {
      if (!(error instanceof BridgeError)) throw error;
      response = textResponse(STATUSES[error.code] ?? 403, error.message);
    }
    // WebKit shows no PDF in a sandbox, and keeps one apart from the page by itself.
    const isPdf = response.headers["Content-Type"] === "application/pdf";
    const guards = { "Cache-Control": "no-store", ...isPdf ? {} : { "Content-Security-Policy": "sandbox" } };
    respond({ ...response, headers: { ...response.headers, ...guards, "X-Content-Type-Options": "nosniff" } });
  };
}
