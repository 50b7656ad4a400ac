/** Whatever menus a page sets, the user can still quit, update, copy, paste and find. The page's shortcuts come first. */
import type { ItemRole } from "../../bridge/htmltoapp.d.ts";
import { BridgeError } from "../../bridge/protocol/messages.ts";
import type { Accelerator, MenuEntry, MenuItem } from "../shell/mod.ts";
import { EDIT_ROLES, FIND_ROLES, type StandardMenus } from "./standard.ts";

/** The items that can be reached, at any depth. */
function itemsIn(entries: MenuEntry[]): MenuItem[] {
  return entries.flatMap((entry) =>
    entry === "separator" || entry.disabled ? [] : [entry, ...itemsIn(entry.submenu ?? [])]
  );
}

function offers(entries: MenuEntry[], role: ItemRole): boolean {
  return itemsIn(entries).some((item) => item.role === role);
}

function joined(first: MenuEntry[], second: MenuEntry[]): MenuEntry[] {
  return first.length && second.length ? [...first, "separator", ...second] : [...first, ...second];
}

function nameOfShortcut({ key, meta, control, alt, shift }: Accelerator): string {
  return [key, ...[meta, control, alt, shift].map(Boolean)].join();
}

/** Returns the test for a shortcut that one of the page's own items has. */
function takenByPage(menus: MenuItem[]): (shortcut: Accelerator | undefined) => boolean {
  const own = itemsIn(menus).filter(({ role, action }) => !role && typeof action === "function");
  const taken = new Set(own.flatMap(({ accelerator }) => accelerator ? [nameOfShortcut(accelerator)] : []));
  return (shortcut) => shortcut !== undefined && taken.has(nameOfShortcut(shortcut));
}

function addToEditMenu(menus: MenuItem[], standard: StandardMenus, { withFind }: { withFind: boolean }): void {
  const missing = (roles: readonly ItemRole[]): MenuItem[] =>
    roles.filter((role) => !offers(menus, role)).flatMap((role) => standard.itemsOf(role));
  const editing = missing(EDIT_ROLES);
  const finding = withFind ? missing(FIND_ROLES) : [];
  const edit = menus.find(({ title, disabled }) => title === "Edit" && !disabled);
  const submenu = joined(joined(editing, edit?.submenu ?? []), finding);
  if (edit) edit.submenu = submenu;
  else if (submenu.length) menus.splice(standard.itemsOf("appMenu").length + 1, 0, { title: "Edit", submenu });
}

/** `hasAppMenu` says that the page's first menu is the one that macOS shows under the app's name. */
export function withEssentials(entries: MenuEntry[], standard: StandardMenus, hasAppMenu: boolean): MenuItem[] {
  const menus = entries.map((entry) => {
    if (entry !== "separator" && entry.submenu) return entry;
    throw new BridgeError("invalid-argument", "Each item of the main menu needs a submenu, or the role of a menu");
  });
  const isTaken = takenByPage(menus);
  if (!hasAppMenu) menus.unshift(...standard.itemsOf("appMenu"));
  for (const role of ["checkForUpdates", "quit"] as const) {
    const items = standard.itemsOf(role);
    if (items.length === 0 || offers(menus, role)) continue;
    if (menus.length === 0 || menus[0].disabled) menus.unshift({ title: "File", submenu: [] });
    menus[0].submenu = joined(menus[0].submenu!, items);
  }
  addToEditMenu(menus, standard, { withFind: !isTaken(standard.itemsOf("find")[0].accelerator) });

  for (const item of itemsIn(menus).filter(({ role, action }) => role || typeof action === "string")) {
    if (isTaken(item.accelerator)) item.accelerator = undefined;
    if (isTaken(item.alternate)) item.alternate = undefined;
  }
  return menus;
}
