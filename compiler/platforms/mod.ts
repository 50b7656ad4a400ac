/**
 * All that differs between one system's app and another's. Shared code reads this table, and never a system's name.
 * Steps are imported on first use, so that a build loads only the code for its own target.
 */
import type { AppManifest } from "../../common/manifest/mod.ts";
import type { Packaging, PackagingRequest } from "../app/packaging.ts";
import type { AppLayout, StagedApp } from "../app/staged_app.ts";
import { type Architecture, type System, systemOf, type Target } from "../host/targets.ts";
import { elfArchitectureOf } from "../linux/elf.ts";
import { desktopFileName, LINUX_RESOURCES, LINUX_STOCK_ENGINE } from "../linux/layout.ts";
import type { BundleContents } from "../macos/bundle.ts";
import { extensionFilesOf, MACOS_FILES, MINIMUM_MACOS } from "../macos/layout.ts";
import { architectureOf } from "../macos/macho.ts";
import type { Reporter } from "../reporting/reporter.ts";

export interface Platform extends AppLayout {
  /** The name of the app's folder, for a name that is safe in a path. */
  appFolder(name: string, target: Target): string;
  /** The end of `appFolder` that an archive's name leaves out. */
  appExtension: string;
  /** The path of the program that the user starts, for an ASCII name. */
  executable(name: string): string;
  /** What an app may hold besides its executable and the resources that every platform has. */
  ownFiles(manifest: AppManifest): string[];

  /** What `deno compile --target` takes after the processor's name. */
  compileTriple: string;
  compileFlags: string[];
  /** The processor that a program is for. Nothing for another system's program. */
  architectureOf(program: Uint8Array): Architecture | undefined;

  hasQuickLook: boolean;
  /** Whether the app answers `--install` and `--uninstall`. */
  hasInstaller: boolean;
  /** Whether the app is a signed Apple code bundle, with an ad hoc signature at the least. */
  hasBundleSignature: boolean;
  /** The last steps, once the resources are written: the engine, and the files that the system reads. */
  finish(app: StagedApp, contents: BundleContents, reporter: Reporter): Promise<void>;

  /** Plans `--dmg`, `--sign` and `--notarize`. A platform without it has only `--zip`. */
  planPackaging?(request: PackagingRequest, reporter: Reporter): Promise<Packaging>;
  /** What an update's feed requires of the system that installs it. */
  updateRequirements: { minimumMacos?: string };
}

export const PLATFORMS: Record<System, Platform> = {
  macos: {
    appFolder: (name) => `${name}.app`,
    appExtension: ".app",
    executable: (name) => `Contents/MacOS/${name}`,
    resources: "Contents/Resources",
    engineFile: ({ executable }) => executable,
    ownFiles: (manifest) => [...Object.values(MACOS_FILES), ...extensionFilesOf(manifest)],
    compileTriple: "apple-darwin",
    compileFlags: [],
    architectureOf,
    hasQuickLook: true,
    hasInstaller: false,
    hasBundleSignature: true,
    finish: async (...args) => (await import("../macos/bundle.ts")).finishBundle(...args),
    planPackaging: async (...args) => (await import("../macos/packaging.ts")).planPackaging(...args),
    updateRequirements: { minimumMacos: MINIMUM_MACOS },
  },
  linux: {
    appFolder: (name, target) => `${name}-${target}`,
    appExtension: "",
    executable: (name) => name.toLowerCase(),
    resources: LINUX_RESOURCES,
    engineFile: ({ engine, executable }) => engine === "stock" ? LINUX_STOCK_ENGINE : executable,
    ownFiles: ({ id }) => [LINUX_STOCK_ENGINE, desktopFileName(id)],
    compileTriple: "unknown-linux-gnu",
    // `denort` keeps V8's code cache under a fixed name in the temporary folder, and runs what it finds there. On
    // Linux every user can write to that folder.
    compileFlags: ["--no-code-cache"],
    architectureOf: elfArchitectureOf,
    hasQuickLook: false,
    hasInstaller: true,
    hasBundleSignature: false,
    finish: async (app) => (await import("../linux/folder.ts")).finishFolder(app),
    updateRequirements: {},
  },
};

export function platformOf(target: Target): Platform {
  return PLATFORMS[systemOf(target)];
}
