import { basename } from "node:path";
import type { AppManifest, Permission } from "../../common/manifest/mod.ts";
import { MACOS_FILES, MINIMUM_MACOS } from "./layout.ts";
import type { PlistDictionary } from "./plist.ts";

/** What each usage string says that the app would like to use. Without its string, a device is refused with no prompt. */
const USAGE: Record<Permission, Record<string, string>> = {
  camera: { NSCameraUsageDescription: "the camera" },
  microphone: {
    NSMicrophoneUsageDescription: "the microphone",
    // WebKit asks for both before it lets a page's `SpeechRecognition` start.
    NSSpeechRecognitionUsageDescription: "speech recognition",
  },
  location: { NSLocationUsageDescription: "your location", NSLocationWhenInUseUsageDescription: "your location" },
};
/** macOS asks only when an app first reaches for a device on the local network, which any page may do. */
const USAGE_OF_EVERY_APP = { NSLocalNetworkUsageDescription: "devices on your local network" };

function usageStrings({ name, permissions }: AppManifest): PlistDictionary {
  const uses = [USAGE_OF_EVERY_APP, ...permissions.map((permission) => USAGE[permission])].flatMap(Object.entries);
  return Object.fromEntries(uses.map(([key, what]) => [key, `${name} would like to use ${what}.`]));
}

/** Content types override the extensions beside them, so each kind has a dictionary of its own. */
function documentTypes({ openWith: { role, files, folders } }: AppManifest): PlistDictionary[] | undefined {
  const types: PlistDictionary[] = files.map((extension) =>
    extension === "*"
      ? { CFBundleTypeName: "File", LSItemContentTypes: ["public.data"] }
      : { CFBundleTypeName: `${extension.toUpperCase()} document`, CFBundleTypeExtensions: [extension] }
  );
  if (folders) types.push({ CFBundleTypeName: "Folder", LSItemContentTypes: ["public.folder"] });
  const shared = { CFBundleTypeRole: role === "editor" ? "Editor" : "Viewer", LSHandlerRank: "Alternate" };
  return types.length ? types.map((type) => ({ ...type, ...shared })) : undefined;
}

export function infoPlist(manifest: AppManifest): PlistDictionary {
  return {
    CFBundleInfoDictionaryVersion: "6.0",
    CFBundlePackageType: "APPL",
    CFBundleDevelopmentRegion: "en",
    // Lets the system's panels, and `navigator.language`, follow the user's language.
    CFBundleAllowMixedLocalizations: true,
    CFBundleName: manifest.name,
    CFBundleDisplayName: manifest.name,
    CFBundleIdentifier: manifest.id,
    CFBundleExecutable: basename(manifest.executable),
    CFBundleIconFile: basename(MACOS_FILES.icon),
    CFBundleShortVersionString: manifest.version,
    CFBundleVersion: manifest.version.replace(/[-+].*/, ""),
    CFBundleDocumentTypes: documentTypes(manifest),
    CFBundleURLTypes: manifest.urlSchemes.length
      ? [{ CFBundleURLName: manifest.id, CFBundleTypeRole: "Viewer", CFBundleURLSchemes: manifest.urlSchemes }]
      : undefined,
    LSUIElement: manifest.menuBarOnly || undefined,
    LSMinimumSystemVersion: MINIMUM_MACOS,
    NSHighResolutionCapable: true,
    NSPrincipalClass: "NSApplication",
    NSSupportsAutomaticGraphicsSwitching: true,
    // A page may load plain HTTP, as it may in Safari.
    NSAppTransportSecurity: { NSAllowsArbitraryLoadsInWebContent: true, NSAllowsLocalNetworking: true },
    ...usageStrings(manifest),
  };
}
