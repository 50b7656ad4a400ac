/** Learns the paths of dropped files beside WebKit, which still handles the drop. */
import { bindFunctions } from "../../ffi/calls.ts";
import { i32, memoryAt, none, NULL, type Pointer, ptr } from "../../ffi/types.ts";
import type { WebViewEvents } from "../../shell/mod.ts";
import { after, connect, takeString } from "../glib.ts";
import { bool, gtkSymbol } from "../libraries.ts";

const c = bindFunctions(gtkSymbol, {
  g_filename_from_uri: [ptr, ptr, ptr, ptr],
  g_strfreev: [none, ptr],
  gtk_drag_get_source_widget: [ptr, ptr],
  gtk_selection_data_get_uris: [ptr, ptr],
});

const LEAVE_MS = 20;

function pathsIn(uris: Pointer): string[] {
  const paths: string[] = [];
  for (let at = 0;; at += 8) {
    const uri = memoryAt(uris).getBigUint64(at);
    if (uri === NULL) break;
    const path = c.g_filename_from_uri(uri, NULL, NULL);
    if (path !== NULL) paths.push(takeString(path));
  }
  c.g_strfreev(uris);
  return paths;
}

export function relayDrops(view: Pointer, events: WebViewEvents): void {
  let current: { drag: Pointer; paths: string[] } | undefined;

  // WebKit asks for the data as the pointer enters.
  connect(view, "drag-data-received", [none, ptr, ptr, i32, i32, ptr], (_view, drag, _x, _y, data) => {
    // A page can start a drag that names any path.
    const uris = c.gtk_drag_get_source_widget(drag) === NULL ? c.gtk_selection_data_get_uris(data) : NULL;
    if (uris === NULL) return;
    current = { drag, paths: pathsIn(uris) };
    events.dragging(current.paths.length > 0);
  });
  // "drag-leave" is also emitted just before a drop.
  connect(view, "drag-leave", [none], () => void after(LEAVE_MS, () => current && events.dragging(false)));
  connect(view, "drag-drop", [bool, ptr, ptr], (_, drag) => {
    if (current?.drag === drag && c.gtk_drag_get_source_widget(drag) === NULL) events.dropped(current.paths);
    current = undefined;
    return false;
  });
}
