/** Where the Quick Look extension lies in an app, and what it is signed with. */

export const EXTENSION_BUNDLE = "Contents/PlugIns/PreviewExtension.appex";

/** Counted from the extension's own root. */
export const EXTENSION_FILES = {
  infoPlist: "Contents/Info.plist",
  executable: "Contents/MacOS/PreviewExtension",
  page: "Contents/Resources/preview.html",
  seal: "Contents/_CodeSignature/CodeResources",
} as const;

/** macOS ignores an extension that has no sandbox. In one, a web view's processes die without `network.client`. */
export const EXTENSION_ENTITLEMENTS = [
  "com.apple.security.app-sandbox",
  "com.apple.security.files.user-selected.read-only",
  "com.apple.security.network.client",
] as const;

/** The panel's size, in points. */
export const PREVIEW_SIZE = { width: 800, height: 600 } as const;

/** macOS requires an extension's id to start with its app's. */
export function extensionIdOf(appId: string): string {
  return `${appId}.PreviewExtension`;
}
