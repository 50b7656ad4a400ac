/** The switch for spell checking, in a toolkit that has none of its own. */
import * as v from "valibot";
import type { MenuItem } from "../../shell/mod.ts";
import type { AppContext } from "../context.ts";

export function setUpSpelling(
  { shell: { web }, windows, store }: AppContext,
): { start(): void; menuItems(): MenuItem[] } {
  let isOn = true;

  function toggle(): void {
    isOn = !isOn;
    web.setSpellChecking!(isOn);
    store.save("spelling", () => ({ isOn }));
    for (const window of windows.all) window.refreshMenus();
  }

  return {
    start(): void {
      if (!web.setSpellChecking) return;
      isOn = store.read("spelling", v.object({ isOn: v.boolean() }))?.isOn ?? true;
      if (!isOn) web.setSpellChecking(false);
    },
    menuItems: () =>
      web.setSpellChecking ? [{ title: "Check Spelling While Typing", checked: isOn, action: toggle }] : [],
  };
}
