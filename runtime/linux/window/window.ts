import { bindFunctions } from "../../ffi/calls.ts";
import { i32, none, NULL, ptr, u32 } from "../../ffi/types.ts";
import type { MenuItem, Placement, Size, WindowEvents, WindowLook, WindowShell, WindowState } from "../../shell/mod.ts";
import { VisibilityWatcher } from "../../shell/visibility.ts";
import { spendToken } from "../activation.ts";
import { connect, disconnectAll, glib } from "../glib.ts";
import { gtk } from "../gtk.ts";
import { forgetKeys, relayKeys } from "../keys.ts";
import { bool, gtkSymbol } from "../libraries.ts";
import { pointerPosition } from "../screens.ts";
import type { Widgets } from "./widgets.ts";
import { WindowGeometry } from "./window_geometry.ts";

const c = bindFunctions(gtkSymbol, {
  gdk_window_get_state: [u32, ptr],
  gtk_menu_bar_new: [ptr],
  gtk_widget_get_window: [ptr, ptr],
  gtk_window_begin_move_drag: [none, ptr, i32, i32, i32, u32],
  gtk_window_fullscreen: [none, ptr],
  gtk_window_group_add_window: [none, ptr, ptr],
  gtk_window_group_new: [ptr],
  gtk_window_iconify: [none, ptr],
  gtk_window_is_active: [bool, ptr],
  gtk_window_maximize: [none, ptr],
  gtk_window_new: [ptr, i32],
  gtk_window_set_decorated: [none, ptr, bool],
  gtk_window_set_keep_above: [none, ptr, bool],
  gtk_window_unfullscreen: [none, ptr],
  gtk_window_unmaximize: [none, ptr],
});

const GTK_WINDOW_TOPLEVEL = 0;
const GTK_ORIENTATION_VERTICAL = 1;
const GDK_BUTTON_PRIMARY = 1;
const GDK_CURRENT_TIME = 0;
const GDK_WINDOW_STATE = { ICONIFIED: 1 << 1, MAXIMIZED: 1 << 2, FULLSCREEN: 1 << 4 } as const;

export class LinuxWindow implements WindowShell {
  readonly #visibility = new VisibilityWatcher(() =>
    gtk.gtk_widget_get_visible(this.widgets.window) && !this.state().minimized
  );
  #title = "";
  #isEdited = false;
  #hasMenuBar: boolean;
  #geometry!: WindowGeometry;

  constructor(private readonly widgets: Widgets, private readonly look: WindowLook) {
    this.#hasMenuBar = look.titleBar !== "hidden";
  }

  create(events: WindowEvents): void {
    const { widgets } = this;
    const window = c.gtk_window_new(GTK_WINDOW_TOPLEVEL);
    widgets.window = window;
    // A modal dialog blocks every window of its group.
    const group = c.gtk_window_group_new();
    c.gtk_window_group_add_window(group, window);
    glib.g_object_unref(group);
    widgets.column = gtk.gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    widgets.menuBar = c.gtk_menu_bar_new();
    gtk.gtk_container_add(window, widgets.column);
    gtk.gtk_box_pack_start(widgets.column, widgets.menuBar, false, false, 0);
    gtk.gtk_widget_show(widgets.column);
    c.gtk_window_set_decorated(window, this.look.titleBar !== "hidden");
    this.showMenuBar(true);
    this.#geometry = new WindowGeometry(widgets, events.changed);

    connect(window, "delete-event", [bool], () => {
      events.closeRequested();
      return true;
    });
    connect(window, "window-state-event", [bool], () => {
      events.changed();
      this.#visibility.check();
      return false;
    });
    connect(window, "notify::is-active", [none], () => events.focusChanged(c.gtk_window_is_active(window)));
    relayKeys(window);
  }

  /** The menu bar is hidden while a page fills the window. */
  showMenuBar(shown: boolean): void {
    gtk.gtk_widget_set_visible(this.widgets.menuBar, shown && this.#hasMenuBar);
  }

  hideMenuBarForGood(): void {
    this.#hasMenuBar = false;
    this.showMenuBar(false);
  }

  /** For the Window menu's list. */
  menuItem(): MenuItem | undefined {
    const { window } = this.widgets;
    if (!gtk.gtk_widget_get_visible(window)) return undefined;
    const checked = c.gtk_window_is_active(window);
    return { title: this.#markedTitle(), checked, isRadio: true, action: () => this.#showIfOpen() };
  }

  destroy(): void {
    this.#geometry.stop();
    forgetKeys(this.widgets.window);
    disconnectAll(this.widgets.window);
    gtk.gtk_widget_destroy(this.widgets.window);
    this.widgets.window = NULL;
  }

  show(): void {
    spendToken(this.widgets.window);
    gtk.gtk_window_present(this.widgets.window);
  }

  hide(): void {
    const bounds = this.#geometry.bounds();
    gtk.gtk_widget_set_visible(this.widgets.window, false);
    // The window manager forgets where it was.
    this.#geometry.move(bounds);
  }

  setTitle(title: string): void {
    this.#title = title;
    gtk.gtk_window_set_title(this.widgets.window, this.#markedTitle());
  }

  setEdited(edited: boolean): void {
    this.#isEdited = edited;
    this.setTitle(this.#title);
  }

  place(placement: Placement): void {
    this.#geometry.place(placement);
  }

  setLimits(least: Size, most: Size): void {
    this.#geometry.setLimits(least, most);
  }

  setResizable(resizable: boolean): void {
    this.#geometry.setResizable(resizable);
  }

  minimize(): void {
    c.gtk_window_iconify(this.widgets.window);
  }

  setMaximized(maximized: boolean): void {
    (maximized ? c.gtk_window_maximize : c.gtk_window_unmaximize)(this.widgets.window);
  }

  setFullscreen(fullscreen: boolean): void {
    (fullscreen ? c.gtk_window_fullscreen : c.gtk_window_unfullscreen)(this.widgets.window);
  }

  setAlwaysOnTop(onTop: boolean): void {
    c.gtk_window_set_keep_above(this.widgets.window, onTop);
  }

  startDrag(): void {
    const { x, y, isPressed } = pointerPosition();
    if (isPressed) c.gtk_window_begin_move_drag(this.widgets.window, GDK_BUTTON_PRIMARY, x, y, GDK_CURRENT_TIME);
  }

  whenVisible(action: () => void): void {
    this.#visibility.add(action);
  }

  state(): WindowState {
    const surface = c.gtk_widget_get_window(this.widgets.window);
    const flags = surface === NULL ? 0 : c.gdk_window_get_state(surface);
    return {
      bounds: this.#geometry.bounds(),
      maximized: (flags & GDK_WINDOW_STATE.MAXIMIZED) !== 0,
      minimized: (flags & GDK_WINDOW_STATE.ICONIFIED) !== 0,
      fullscreen: (flags & GDK_WINDOW_STATE.FULLSCREEN) !== 0,
    };
  }

  #markedTitle(): string {
    return this.#isEdited ? `*${this.#title}` : this.#title;
  }

  /** A window can close while a menu that lists it is open. */
  #showIfOpen(): void {
    if (this.widgets.window !== NULL) this.show();
  }
}
