/** Where things lie in a Mac app and in its Quick Look extension. */
import type { AppManifest } from "../../common/manifest/mod.ts";

/** The version that the `deno` binaries are linked for. */
export const MINIMUM_MACOS = "12.0";

export const MACOS_FILES = {
  infoPlist: "Contents/Info.plist",
  icon: "Contents/Resources/icon.icns",
  bootLibrary: "Contents/Frameworks/libboot.dylib",
  seal: "Contents/_CodeSignature/CodeResources",
  /** The notarization ticket, which stapling writes. */
  ticket: "Contents/CodeResources",
} as const;

export const EXTENSION_BUNDLE = "Contents/PlugIns/PreviewExtension.appex";

/** Counted from the extension's own root. */
export const EXTENSION_FILES = {
  infoPlist: "Contents/Info.plist",
  executable: "Contents/MacOS/PreviewExtension",
  page: "Contents/Resources/preview.html",
  seal: "Contents/_CodeSignature/CodeResources",
} as const;

/** The extension's files, counted from the app's root. */
export function extensionFilesOf({ quickLook }: AppManifest): string[] {
  return quickLook ? Object.values(EXTENSION_FILES).map((file) => `${EXTENSION_BUNDLE}/${file}`) : [];
}

/** macOS ignores an extension that has no sandbox. In one, a web view's processes die without `network.client`. */
export const EXTENSION_ENTITLEMENTS = [
  "com.apple.security.app-sandbox",
  "com.apple.security.files.user-selected.read-only",
  "com.apple.security.network.client",
] as const;

/** The preview panel's size, in points. */
export const PREVIEW_SIZE = { width: 800, height: 600 } as const;

/** macOS requires an extension's id to start with its app's. */
export function extensionIdOf(appId: string): string {
  return `${appId}.PreviewExtension`;
}
