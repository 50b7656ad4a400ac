/** Makes the extension from npm's `quicklookjs` an app's own, and signs it. */
import type { Buffer } from "node:buffer";
import { basename } from "node:path";
import { parse as parsePlist } from "plist";
import type { AppManifest, QuickLookSettings } from "../../common/manifest/mod.ts";
import { EXECUTABLE_MODE } from "../app/files.ts";
import type { StagedApp } from "../app/staged_app.ts";
import { EXTENSION_BUNDLE, EXTENSION_ENTITLEMENTS, EXTENSION_FILES, PREVIEW_SIZE } from "./layout.ts";
import { type Binary, inMemory } from "../bytes/binary.ts";
import { machinesOf, type Target } from "../host/targets.ts";
import { readPackageFile } from "../embedded/project_files.ts";
import type { Reporter } from "../reporting/reporter.ts";
import { splitSlices } from "./fat.ts";
import { infoPlist } from "./info_plist.ts";
import { parseMachO } from "./macho.ts";
import { encodePlist, type PlistDictionary } from "./plist.ts";
import { codeResources } from "./seal.ts";
import { signCode } from "./sign_code.ts";
import { setUuid } from "./uuid.ts";

export interface QuickLook {
  manifest: QuickLookSettings;
  html: string;
  /** Whether the extension keeps its ad hoc signature, since no Developer ID will sign it. */
  isAdHoc: boolean;
  /** The document types that the app's own Info.plist declares. */
  typeDeclarations: PlistDictionary;
}

function extensionInfo(manifest: AppManifest, { isAdHoc }: QuickLook): PlistDictionary {
  const bytes = readPackageFile("quicklookjs/dist/PreviewExtension.appex/Contents/Info.plist");
  const original = parsePlist(new TextDecoder().decode(bytes)) as PlistDictionary;
  const { id, contentTypes } = manifest.quickLook!;
  const app = infoPlist(manifest);
  // From macOS 14 on, the user is asked when a sandboxed program has another signature than before, as in
  // https://github.com/mixxxdj/mixxx/pull/12101. An ad hoc signature is a hash that covers the version.
  const { CFBundleVersion, CFBundleShortVersionString } = isAdHoc ? original : app;
  return {
    ...original,
    CFBundleIdentifier: id,
    // System Settings lists the extension under this name.
    CFBundleDisplayName: manifest.name,
    CFBundleVersion,
    CFBundleShortVersionString,
    LSMinimumSystemVersion: app.LSMinimumSystemVersion,
    NSExtension: {
      ...original.NSExtension as PlistDictionary,
      NSExtensionAttributes: { QLSupportedContentTypes: contentTypes, QLSupportsSearchableItems: false },
    },
    QLJS: {
      loadingStrategy: "waitForSignal",
      pagePath: basename(EXTENSION_FILES.page),
      preferredContentSize: `{${PREVIEW_SIZE.width},${PREVIEW_SIZE.height}}`,
      transparentBackground: false,
    },
  };
}

function slicesFor(target: Target): Binary[] {
  const universal = readPackageFile("quicklookjs/dist/PreviewExtension.appex/Contents/MacOS/PreviewExtension");
  const slices = splitSlices(universal);
  return machinesOf(target).map(({ arch }) => inMemory(slices.find((slice) => parseMachO(slice).arch === arch)!));
}

/** Writes the extension into the app. Returns its cdhashes, for the app's seal. */
export async function addExtension(app: StagedApp, quickLook: QuickLook, reporter: Reporter): Promise<Buffer[]> {
  const { manifest } = app;
  const { id } = manifest.quickLook!;
  const inExtension = (file: string): string => `${EXTENSION_BUNDLE}/${file}`;
  const info = encodePlist(extensionInfo(manifest, quickLook));
  app.write(inExtension(EXTENSION_FILES.infoPlist), info);
  app.write(inExtension(EXTENSION_FILES.page), quickLook.html);
  const seal = await codeResources(app, inExtension("Contents"), new Map(), reporter);
  app.write(inExtension(EXTENSION_FILES.seal), seal);

  const slices = slicesFor(manifest.target as Target);
  for (const slice of slices) setUuid(slice, id);
  const bundle = { infoPlist: info, codeResources: seal, entitlements: EXTENSION_ENTITLEMENTS };
  const { parts, cdhashes } = signCode(slices, { identifier: id, bundle });
  app.write(inExtension(EXTENSION_FILES.executable), parts, EXECUTABLE_MODE);
  return cdhashes;
}
