/** For a scene with `hasUpdate`: its resources move into a bundle, and version 1.1.0 of that is on a loopback host. */
import { cpSync } from "node:fs";
import { updaterBundle } from "../../compiler/engine/runtime_bundle.ts";
import { writeUpdateFiles } from "../../compiler/updates/feed.ts";
import { listedApp } from "../support/disk_trees.ts";
import { writeFiles } from "../support/files.ts";
import { recordingReporter } from "../support/settings.ts";
import { newKey, startHost } from "../support/updates.ts";

export async function offerUpdate(home) {
  const key = await newKey(home.at("key"));
  const updater = await updaterBundle();
  const host = startHost(home.path);
  const built = JSON.parse(Deno.readTextFileSync(home.at("Resources/app.json")));
  const manifest = { ...built, updates: { url: host.url, publicKey: key.publicKey } };
  const next = { ...manifest, version: "1.1.0" };
  for (const [bundle, each] of [["Applications/Scene.app", manifest], ["next", next]]) {
    cpSync(home.at("Resources"), home.at(bundle, "Contents/Resources"), { recursive: true });
    writeFiles(home.at(bundle), {
      [each.executable]: "engine",
      "Contents/Resources/app.json": each,
      "Contents/Resources/updater.js": updater,
    });
  }
  await writeUpdateFiles(listedApp(home.at("next"), next), { key, notes: "Fixes" }, home.path, recordingReporter());
  return Object.assign(host, { resources: home.at("Applications/Scene.app/Contents/Resources") });
}
