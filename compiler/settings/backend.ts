/** The settings for a back end. */
import { resolve } from "node:path";
import { InputError } from "../reporting/errors.ts";
import type { Options } from "./schema.ts";

export interface BackendRequest {
  entry: string;
  routes?: string[];
  allow: string[];
}

export function backendRequest({ backend, backendRoutes, backendAllow }: Options): BackendRequest | undefined {
  if (backend !== undefined) return { entry: resolve(backend), routes: backendRoutes, allow: backendAllow ?? [] };
  if (backendRoutes?.length || backendAllow?.length) {
    throw new InputError("Routes or permissions are set for a back end, but there is none. Add --backend FILE.");
  }
}
