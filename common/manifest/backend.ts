/** What the compiler tells the runtime about an app's back end. */
import { RESERVED_PATH } from "../site/reserved_path.ts";

export const BACKEND_PERMISSIONS = ["read", "write", "net", "env", "run", "ffi", "sys"] as const;
export type BackendPermission = typeof BACKEND_PERMISSIONS[number];

/** The argument with which an app's executable runs the back end in place of the app. */
export const BACKEND_ARGUMENT = "--htmltoapp-backend";
/** Values too large for a message travel as HTTP bodies under this path. */
export const PAYLOADS_PATH = `${RESERVED_PATH}backend/`;
/** The name of the query parameter or cookie that shows a request to be from the app's own page. */
export const BACKEND_KEY = "htmltoapp-backend";

/** What stands before each file's name in the bundle's source map, and so in a stack trace. */
export const SOURCE_ROOT = "backend:///";

export interface BackendRoutes {
  /** The encoded paths that the default export answers, without a last slash. Empty if there is no such export. */
  routes: string[];
  /** The decoded paths below the routes at which the site has a file. The site answers those. */
  sitePaths: string[];
}

export interface BackendSettings extends BackendRoutes {
  /** The module's file name. */
  name: string;
  /** Whether the module exports `onStart`. */
  startsWithApp: boolean;
  /** For each kind of Deno permission, `true` for everything or a list. The data folder is not listed. */
  permissions: Partial<Record<BackendPermission, true | string[]>>;
}

export function isBelow(route: string, path: string): boolean {
  return path === route || path.startsWith(`${route}/`);
}

/** Whether the default export answers at this encoded path. */
export function isBackendRoute({ routes, sitePaths }: BackendRoutes, path: string): boolean {
  if (path.startsWith(RESERVED_PATH) || !routes.some((route) => isBelow(route, path))) return false;
  try {
    return !sitePaths.includes(decodeURIComponent(path));
  } catch {
    return true;
  }
}

/** Whether a request for this path goes to the back end's process. */
export function isBackendPath(routes: BackendRoutes, path: string): boolean {
  return path.startsWith(PAYLOADS_PATH) || isBackendRoute(routes, path);
}
