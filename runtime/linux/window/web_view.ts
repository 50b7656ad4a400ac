import type { PageStart } from "../../../bridge/protocol/messages.ts";
import { ptr } from "../../ffi/types.ts";
import { channelsOf } from "../../shell/colors.ts";
import type { Direction, Opener, PrintDone, WebViewEvents, WebViewShell, WindowLook } from "../../shell/mod.ts";
import { startSpellChecking } from "../app/preferences.ts";
import type { LinuxWeb } from "../app/web.ts";
import { connect, disconnectAll } from "../glib.ts";
import { gtk } from "../gtk.ts";
import { keyPressOf } from "../keys.ts";
import { bool } from "../libraries.ts";
import { webkit } from "../webkit.ts";
import { trimContextMenus } from "./context_menu.ts";
import { relayDrops } from "./drops.ts";
import { createFinder } from "./finding.ts";
import { relayHistoryButtons } from "./history_buttons.ts";
import { type LinuxOpener, relayNavigation } from "./navigation.ts";
import { relayPageRequests } from "./page_requests.ts";
import { relayPageState, stopRelayingPageState } from "./page_state.ts";
import { LinuxPrinting } from "./printing.ts";
import { runInUserGesture } from "./user_gesture.ts";
import type { Widgets } from "./widgets.ts";
import type { LinuxWindow } from "./window.ts";

export class LinuxWebView implements WebViewShell {
  readonly #pasteQuestion = crypto.randomUUID();
  readonly #printing: LinuxPrinting;
  #startJson = "null";
  #finder?: WebViewShell["find"];

  constructor(
    private readonly widgets: Widgets,
    private readonly window: LinuxWindow,
    private readonly web: LinuxWeb,
    private readonly look: WindowLook,
  ) {
    this.#printing = new LinuxPrinting(widgets);
  }

  create(events: WebViewEvents, opener?: Opener): void {
    const asking = opener as LinuxOpener | undefined;
    const view = this.web.createView(events, asking?.from);
    if (asking) asking.created = view;
    this.widgets.webView = view;
    for (const relay of [relayNavigation, relayPageState, relayDrops, relayHistoryButtons]) relay(view, events);
    relayPageRequests(view, events, {
      startJsonFor: (question) => question === this.web.startQuestion ? this.#startJson : undefined,
      pasteQuestion: this.#pasteQuestion,
    });
    this.#printing.relay(events);
    trimContextMenus(view);
    connect(view, "key-press-event", [bool, ptr, ptr], (_, event) => {
      startSpellChecking(this.web.preferences);
      events.keyPressed(keyPressOf(event));
      return false;
    });
    this.#observe("enter-fullscreen", () => this.window.showMenuBar(false));
    this.#observe("leave-fullscreen", () => this.window.showMenuBar(true));

    // Until its first paint the view draws nothing, so what lies behind it needs the colour too.
    const backdrop = gtk.gtk_event_box_new();
    if (this.look.backgroundColor) {
      const rgba = Float64Array.of(...channelsOf(this.look.backgroundColor), 1);
      gtk.gtk_widget_override_background_color(backdrop, 0, rgba);
      webkit.webkit_web_view_set_background_color(view, rgba);
    }
    gtk.gtk_container_add(backdrop, view);
    gtk.gtk_box_pack_end(this.widgets.column, backdrop, true, true, 0);
    for (const widget of [view, backdrop]) gtk.gtk_widget_show(widget);
    gtk.gtk_widget_grab_focus(view);
  }

  setPageStart(start: PageStart): void {
    const state: PageStart["state"] = { ...start.state, pasteQuestion: this.#pasteQuestion };
    this.#startJson = JSON.stringify({ ...start, state });
  }

  /** The view goes with its window. */
  forget(): void {
    const view = this.widgets.webView;
    stopRelayingPageState(view);
    disconnectAll(view);
    this.web.forgetView(view);
  }

  load(url: string): void {
    webkit.webkit_web_view_load_uri(this.widgets.webView, url);
  }

  reload(): void {
    webkit.webkit_web_view_reload(this.widgets.webView);
  }

  go(direction: Direction): void {
    webkit[`webkit_web_view_go_${direction}`](this.widgets.webView);
  }

  setZoom(factor: number): void {
    webkit.webkit_web_view_set_zoom_level(this.widgets.webView, factor);
  }

  find(text: string, direction: "next" | "previous", done: (isFound: boolean) => void): void {
    this.#finder ??= createFinder(this.widgets.webView, () => gtk.gtk_widget_get_visible(this.widgets.findBar));
    this.#finder(text, direction, done);
  }

  runInUserGesture(script: string, done: () => void): void {
    runInUserGesture(this.widgets.webView, script, done);
  }

  print(done: PrintDone): void {
    this.#printing.print(done);
  }

  /** Hears a signal, and leaves it to the view. */
  #observe(signal: string, listener: () => void): void {
    connect(this.widgets.webView, signal, [bool], () => {
      listener();
      return false;
    });
  }
}
