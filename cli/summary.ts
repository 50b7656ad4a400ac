/** The description of an app that `build` and `inspect` print. */
import { ORIGIN } from "../common/manifest/mod.ts";
import type { AppSummary } from "../compiler/app/summary.ts";

function formatSize(bytes: number): string {
  return bytes < 1e9 ? `${(bytes / 1e6).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(2)} GB`;
}

export function summaryRows(app: AppSummary & { siteFiles?: number }): [string, string | undefined][] {
  const opens = [...app.files.map((name) => name === "*" ? "any file" : `.${name}`), ...app.folders ? ["folders"] : []];
  const { backend } = app;
  const count = app.siteFiles === undefined ? "" : `, ${app.siteFiles} ${app.siteFiles === 1 ? "file" : "files"}`;
  return [
    ["Name", `${app.name} ${app.version}`],
    ["Id", app.id],
    ["Target", `${app.target}, ${app.engine} engine`],
    ["Site", app.entry + (app.externalSource ? ", served from where it is" : count)],
    ["Origin", app.origin === ORIGIN ? undefined : app.origin],
    ["Base", app.base === "/" ? undefined : app.base],
    ["Isolation", app.crossOriginIsolated ? "cross-origin isolated" : undefined],
    ["Opens", opens.length ? `${opens.join(", ")} (${app.role})` : "no documents"],
    ["Quick Look", app.quickLook && `${app.quickLook.page}, for ${app.quickLook.contentTypes.join(", ")}`],
    ["Permissions", app.permissions.join(", ") || "none"],
    ["Back end", backend && backend.name + (backend.routes.length ? `, at ${backend.routes.join(", ")}` : "")],
    ["It may reach", backend && ["its data folder", ...backend.permissions].join(", ")],
    ["Updates", app.updates && `from ${app.updates.url}`],
    ["Size", formatSize(app.size)],
    ["Path", app.app],
  ];
}
