/** What the `serve` command and the app that it starts agree on. */

/** With this as its first argument, an app that holds `BROWSER_RUNTIME` runs that, and opens no window. */
export const SERVE_ARGUMENT = "--htmltoapp-serve";
/** The browser runtime's name in the resources folder. No app that `build` writes has this file. */
export const BROWSER_RUNTIME = "browser.js";
/** The app prints this line once a tab can load. */
export const LISTENING_LINE = "htmltoapp: listening";
/** The query parameter through which a client shows the launch's secret. */
export const SECRET_PARAMETER = "htmltoapp-secret";

export interface ServeSettings {
  /** The address to listen on. */
  host: string;
  secret: string;
}
