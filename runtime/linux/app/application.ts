import { type AppManifest, RESOURCES } from "../../../common/manifest/mod.ts";
import { thisProcess } from "../../../common/system/mod.ts";
import { nativeCallback } from "../../ffi/calls.ts";
import { none, NULL, type Pointer, ptr } from "../../ffi/types.ts";
import { runAfterExit } from "../../process/relaunch.ts";
import type { ApplicationEvents, ApplicationShell } from "../../shell/mod.ts";
import { launchToken, offerToken } from "../activation.ts";
import { after, connect, glib } from "../glib.ts";
import { gtk } from "../gtk.ts";
import { bool } from "../libraries.ts";
import { unpack, variant } from "../variants.ts";
import { webkit } from "../webkit.ts";
import { followColorScheme } from "./color_scheme.ts";

/** The action through which a second launch hands over what it was given. */
const OPEN_ACTION = "open";
/** The action through which a second launch first hands over its activation token. */
const TOKEN_ACTION = "token";
const STOP_SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 } as const;

/** No part of a D-Bus name may start with a digit. */
function busNameOf(id: string): string {
  return id.replace(/(^|\.)(\d)/g, "$1_$2");
}

function startToolkit({ id, name }: AppManifest): void {
  // Loads WebKitGTK, so that its absence is reported before anything else is tried.
  webkit.webkit_web_view_get_type();
  glib.g_set_prgname(id);
  glib.g_set_application_name(name);
  gtk.gdk_set_program_class(id);
  if (!gtk.gtk_init_check(NULL, NULL)) {
    throw new Error("Cannot open a display. Start the app from a desktop session, or set DISPLAY.");
  }
}

export class LinuxApplication implements ApplicationShell {
  readonly hasDock = false;
  readonly after = after;
  #events!: ApplicationEvents;

  constructor(readonly manifest: AppManifest, private readonly resources: string) {}

  run(events: ApplicationEvents, addresses: string[]): void {
    this.#events = events;
    startToolkit(this.manifest);
    // Without a session bus, registering still succeeds and every launch stands alone.
    const application = glib.g_application_new(busNameOf(this.manifest.id), 0);
    const open = glib.g_simple_action_new(OPEN_ACTION, "as");
    connect(open, "activate", [none, ptr, ptr], (_, given) => events.opened(unpack(given) as string[]));
    glib.g_action_map_add_action(application, open);
    const token = glib.g_simple_action_new(TOKEN_ACTION, "s");
    connect(token, "activate", [none, ptr, ptr], (_, given) => offerToken(unpack(given) as string));
    glib.g_action_map_add_action(application, token);
    glib.g_application_register(application, NULL, NULL);
    if (glib.g_application_get_is_remote(application)) {
      if (launchToken) glib.g_action_group_activate_action(application, TOKEN_ACTION, variant.string(launchToken));
      if (addresses.length) glib.g_action_group_activate_action(application, OPEN_ACTION, variant.strings(addresses));
      glib.g_application_activate(application);
      glib.g_dbus_connection_flush_sync(glib.g_application_get_dbus_connection(application), NULL, NULL);
      return;
    }
    connect(application, "activate", [none], () => events.reopened());
    const onSignal = nativeCallback([bool, ptr], () => {
      events.quitRequested(true);
      return true;
    });
    for (const signal of Object.values(STOP_SIGNALS)) glib.g_unix_signal_add(signal, onSignal, NULL);
    followColorScheme();
    // A window that is shown before this never gets the icon.
    gtk.gtk_window_set_default_icon_from_file(`${this.resources}/${RESOURCES.icon}`, NULL);
    events.opened(addresses);
    events.launched();
    gtk.gtk_main();
  }

  /** Asks to quit, as the Quit command does on macOS. */
  requestQuit(): void {
    this.#events.quitRequested(false);
  }

  exit(): void {
    thisProcess.exit(0);
  }

  relaunchAfterExit({ executable }: { executable: string }, addresses: string[]): void {
    runAfterExit([executable, ...addresses]);
  }

  /** On Linux nothing waits for the answer to a quit request. */
  cancelQuit(): void {}

  wakeAddress(): Pointer {
    return nativeCallback([bool, ptr], () => {
      this.#events.woken();
      return false;
    });
  }
}
