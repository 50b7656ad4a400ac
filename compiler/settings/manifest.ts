import { type AppManifest, GENERATOR, MANIFEST_FORMAT, type SiteLocation } from "../../common/manifest/mod.ts";
import { appFiles } from "../platforms/built_app.ts";
import { platformOf } from "../platforms/mod.ts";
import { isSinglePage } from "../site/entry.ts";
import type { Settings } from "./mod.ts";
import { executableNameOf } from "./naming.ts";

function siteLocation({ externalSource, source, site, exclude }: Settings): SiteLocation {
  if (!externalSource) return { kind: "archive" };
  if (!source.page) return { kind: "folder", path: source.root, exclude };
  return { kind: "files", files: Object.fromEntries(site.files.map((file) => [file.sitePath, file.diskPath])) };
}

export function manifestFor(settings: Settings, engine: AppManifest["engine"]): AppManifest {
  const { name, id, version, target, entry, window, openWith, permissions, debug, dev } = settings;
  const { menuBarOnly, urlSchemes, network, http, crossOriginIsolated } = settings;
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
    base: settings.site.base,
    ruleFiles: settings.ruleFiles,
    site: siteLocation(settings),
    singlePage: isSinglePage(settings.site, entry),
    window,
    menuBarOnly,
    urlSchemes,
    network,
    http,
    crossOriginIsolated,
    openWith,
    webappfind: settings.webappfind,
    permissions,
    quickLook: settings.quickLook?.manifest,
    withoutBridge: settings.withoutBridge,
    debug,
    backend: settings.backend?.manifest,
    updates: settings.updates?.manifest,
    dev,
  };
  if (manifest.updates) manifest.appFiles = appFiles(platform, manifest);
  return manifest;
}
