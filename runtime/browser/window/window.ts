/** A tab as a window. Its place and its size are the user's, so the core only learns them. */
import type { AppManifest } from "../../../common/manifest/mod.ts";
import type { WindowShell, WindowState } from "../../shell/mod.ts";
import { doNothing } from "../app/absent.ts";
import type { Tabs } from "../tabs/mod.ts";
import type { Tab } from "../tabs/tab.ts";

export function createWindow({ name, window: { width, height } }: AppManifest, tab: Tab, tabs: Tabs): WindowShell {
  /** Null leaves the tab with the page's own title, as people expect of a browser. */
  let title: string | null = null;

  function setTitle(given: string): void {
    const wanted = given === name || given === tab.state?.title ? null : given;
    if (wanted !== title) tab.send({ type: "title", title: wanted });
    title = wanted;
  }

  function state(): WindowState {
    const { bounds = { x: 0, y: 0, width, height }, fullscreen = false } = tab.state ?? {};
    return { bounds, fullscreen, maximized: false, minimized: false };
  }

  tab.onArrival(() => tab.send({ type: "title", title }));
  return {
    create(events): void {
      tab.windowEvents = events;
    },
    show(): void {
      if (tab.isConnected) tab.send({ type: "focus" });
      else tabs.offer(tab);
    },
    setTitle,
    state,
    setFullscreen: (on) => tab.send({ type: "fullscreen", on }),
    setRepresentedPath(path): void {
      tab.representedPath = path;
    },
    whenVisible: (action) => action(),
    hide: doNothing,
    place: doNothing,
    setLimits: doNothing,
    setResizable: doNothing,
    minimize: doNothing,
    setMaximized: doNothing,
    setAlwaysOnTop: doNothing,
    setEdited: doNothing,
    startDrag: doNothing,
  };
}
