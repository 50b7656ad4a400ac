/** What an update does differently on each system. */
import type { AppManifest } from "../../common/manifest/mod.ts";
import { type SystemName, systemNameOf } from "../../common/system/operating_systems.ts";
import type { Release } from "../../common/updates/format.ts";
import { checkMacosVersion, prepareBundleSwap, type RunTool } from "./macos.ts";

interface UpdatePlatform {
  /** Throws if the release cannot run on this machine. */
  checkRelease(release: Release, run: RunTool): Promise<void>;
  /** Readies the new app to take the current one's place. Gives whether the two may be swapped in one step. */
  prepareSwap(next: string, current: string, run: RunTool): Promise<boolean>;
  /** What a user does with an app that cannot be updated where it lies. */
  howToMove: string;
  /** The message for a system that protects an app even from a user who may write to it. */
  protectionMessage?(name: string): string;
}

const PLATFORMS: Record<SystemName, UpdatePlatform> = {
  macos: {
    checkRelease: checkMacosVersion,
    prepareSwap: prepareBundleSwap,
    howToMove: "drag it to the Applications folder in Finder, and open it from there",
    protectionMessage: (name) =>
      `macOS does not let ${name} replace itself. Allow it in System Settings, under Privacy & Security, ` +
      "App Management, or download the new version",
  },
  linux: {
    checkRelease: () => Promise.resolve(),
    prepareSwap: () => Promise.resolve(true),
    howToMove: "move its folder into your home folder, and start it from there",
  },
};

export function platformOf({ target }: AppManifest): UpdatePlatform {
  return PLATFORMS[systemNameOf(target)];
}
