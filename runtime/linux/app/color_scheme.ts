/** Dark mode. Desktops publish it through the settings portal, which neither GTK 3 nor WebKitGTK reads for it. */
import { bindFunctions } from "../../ffi/calls.ts";
import { buffer, none, NULL, ptr, str } from "../../ffi/types.ts";
import { callMethod, type Service, subscribe } from "../dbus.ts";
import { bool, gtkSymbol } from "../libraries.ts";
import { variant } from "../variants.ts";

const c = bindFunctions(gtkSymbol, {
  // These two take lists that end in null. Linux's ABIs pass such arguments like any others.
  g_object_get: [none, ptr, str, buffer, ptr],
  g_object_set: [none, ptr, str, bool, ptr],
  gtk_settings_get_default: [ptr],
});

const SETTINGS_PORTAL: Service = {
  bus: "session",
  name: "org.freedesktop.portal.Desktop",
  path: "/org/freedesktop/portal/desktop",
  interface: "org.freedesktop.portal.Settings",
};
const NAMESPACE = "org.freedesktop.appearance";
const KEY = "color-scheme";
/** Any other value means that the user has no preference. */
const COLOR_SCHEME = { dark: 1, light: 2 } as const;
/** This GTK setting picks the theme's dark variant, and WebKitGTK takes `prefers-color-scheme` from it. */
const PREFER_DARK = "gtk-application-prefer-dark-theme";

function gtkPrefersDark(): boolean {
  const value = new Int32Array(1);
  c.g_object_get(c.gtk_settings_get_default(), PREFER_DARK, value, NULL);
  return value[0] !== 0;
}

/** Follows the portal's setting without blocking. Where no portal answers, GTK's own settings apply. */
export function followColorScheme(): void {
  let isDarkByDefault: boolean | undefined;

  function apply(scheme: unknown): void {
    isDarkByDefault ??= gtkPrefersDark();
    const isDark = scheme === COLOR_SCHEME.dark || (scheme !== COLOR_SCHEME.light && isDarkByDefault);
    // Setting it loads the theme again, even when nothing changes.
    if (isDark !== gtkPrefersDark()) c.g_object_set(c.gtk_settings_get_default(), PREFER_DARK, isDark, NULL);
  }

  subscribe(SETTINGS_PORTAL, (signal, [namespace, key, value]) => {
    if (signal === "SettingChanged" && namespace === NAMESPACE && key === KEY) apply(value);
  });
  // Older portals lack `ReadOne`.
  callMethod(SETTINGS_PORTAL, "Read", [variant.string(NAMESPACE), variant.string(KEY)], (result) => {
    if (!(result instanceof Error)) apply(result[0]);
  });
}
