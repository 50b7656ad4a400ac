/** The responses that the runtime writes in place of a site's page. */
import type { ResourceRequest, ResourceResponse } from "../shell/mod.ts";
import { isNavigation } from "./requests.ts";
import { textResponse } from "./responses.ts";

function noticePage(title: string, message: string): string {
  return `<!doctype html><meta name="color-scheme" content="light dark"><title>${title}</title>
<body style="font: 15px system-ui; text-align: center; margin-top: 30vh"><h2>${message}</h2>
<a href="javascript:history.back()">Go back</a> · <a href="/">Start page</a>`;
}

/** `message` is the runtime's own text. A window gets a page with a way out. */
export function notice(status: number, message: string, request: ResourceRequest): ResourceResponse {
  if (!isNavigation(request)) return textResponse(status, message);
  const title = status === 404 ? "Not found" : "Cannot show this page";
  return textResponse(status, noticePage(title, message), "text/html");
}

/** A custom scheme cannot redirect, so a page does it. Only the page knows the request's fragment anyway. */
export function redirectPage(location: string): ResourceResponse {
  const target = JSON.stringify(location).replaceAll("<", "\\u003C");
  const script = `location.replace(${target}${location.includes("#") ? "" : " + location.hash"})`;
  // The page has text, since it stays in the window when an outside address opens in the browser.
  const page = location.startsWith("/") ? "<!doctype html>" : noticePage("Redirect", "This link leads to another site");
  return textResponse(200, `${page}<script>${script}</script>`, "text/html");
}

/** A redirect that is never cached, since WebKit would remember a permanent one after the next build. */
export function httpRedirect(status: number, location: string): ResourceResponse {
  const response = textResponse(status, "");
  return { ...response, headers: { ...response.headers, "Location": location, "Cache-Control": "no-store" } };
}
