import { type AppManifest, GENERATOR, MANIFEST_FORMAT, type SiteLocation } from "../../common/manifest/mod.ts";
import { appFiles } from "../platforms/built_app.ts";
import { platformOf } from "../platforms/mod.ts";
import { isSinglePage } from "../site/entry.ts";
import { executableNameOf } from "../settings/naming.ts";
import type { Plan } from "./mod.ts";

function siteLocation({ externalSource, source, site, exclude }: Plan): SiteLocation {
  if (!externalSource) return { kind: "archive" };
  if (!source.page) return { kind: "folder", path: source.root, exclude };
  return { kind: "files", files: Object.fromEntries(site.files.map((file) => [file.sitePath, file.diskPath])) };
}

export function manifestFor(plan: Plan, engine: AppManifest["engine"]): AppManifest {
  const { name, id, version, target, entry, window, openWith, permissions, debug, dev } = plan;
  const { menuBarOnly, urlSchemes, network, http, crossOriginIsolated } = plan;
  const platform = platformOf(target);
  const manifest: AppManifest = {
    format: MANIFEST_FORMAT,
    generator: GENERATOR,
    name,
    id,
    version,
    target,
    engine,
    executable: platform.executable(executableNameOf(name)),
    entry,
    base: plan.site.base,
    ruleFiles: plan.ruleFiles,
    site: siteLocation(plan),
    singlePage: isSinglePage(plan.site, entry),
    window,
    menuBarOnly,
    urlSchemes,
    network,
    http,
    crossOriginIsolated,
    openWith,
    webappfind: plan.webappfind,
    permissions,
    quickLook: plan.quickLook?.manifest,
    withoutBridge: plan.withoutBridge,
    debug,
    backend: plan.backend?.manifest,
    updates: plan.updates?.manifest,
    dev,
  };
  if (manifest.updates) manifest.appFiles = appFiles(platform, manifest);
  return manifest;
}
