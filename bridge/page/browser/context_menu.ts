/** `menu.popup`, at the pointer. A submenu takes its menu's place. */
import type { MenuQuestion, MenuRow } from "../../browser/protocol.ts";
import { button, element, showModal, type Shown } from "./overlay.ts";

/** The least distance between a menu and the window's edge, in pixels. */
const MARGIN = 4;

let pointer = { x: innerWidth / 2, y: innerHeight / 2 };
for (const type of ["pointerdown", "contextmenu"] as const) {
  addEventListener(type, ({ clientX, clientY }) => pointer = { x: clientX, y: clientY }, true);
}

export function showMenu({ rows }: MenuQuestion): Shown {
  const { x, y } = pointer;
  const menu = element("div", { role: "menu" });
  const modal = showModal({ class: "menu" }, menu);
  /** The stack of open menus. The last one is shown. */
  const levels: MenuRow[][] = [];

  const enabledItems = (): HTMLElement[] => [...menu.querySelectorAll<HTMLElement>("button:enabled")];

  function enter(level: MenuRow[]): void {
    levels.push(level);
    draw();
  }

  function goBack(): void {
    if (levels.length === 1) return;
    levels.pop();
    draw();
  }

  function itemFor(row: MenuRow): HTMLElement {
    if (row === "separator") return element("hr");
    const { id, title, submenu, checked, disabled } = row;
    const item = button(title, () => submenu ? enter(submenu) : modal.finish(id));
    item.disabled = disabled;
    item.setAttribute("role", checked === undefined ? "menuitem" : "menuitemcheckbox");
    if (checked !== undefined) item.setAttribute("aria-checked", String(checked));
    if (submenu) item.setAttribute("aria-haspopup", "menu");
    item.addEventListener("pointermove", () => item.focus());
    return item;
  }

  function draw(): void {
    menu.replaceChildren(...levels[levels.length - 1].map(itemFor));
    const [first] = enabledItems();
    if (levels.length > 1) menu.prepend(button("Back", goBack, "back"), element("hr"));
    const { width, height } = modal.dialog.getBoundingClientRect();
    modal.dialog.style.left = `${Math.max(MARGIN, Math.min(x, innerWidth - width - MARGIN))}px`;
    modal.dialog.style.top = `${Math.max(MARGIN, Math.min(y, innerHeight - height - MARGIN))}px`;
    (first ?? enabledItems()[0])?.focus();
  }

  modal.dialog.addEventListener("keydown", (event) => {
    const items = enabledItems();
    const at = items.findIndex((item) => item.matches(":focus"));
    if (event.key === "ArrowDown") items[(at + 1) % items.length]?.focus();
    else if (event.key === "ArrowUp") items[(Math.max(at, 0) + items.length - 1) % items.length]?.focus();
    else if (event.key === "ArrowLeft") goBack();
    else if (event.key === "ArrowRight" && items[at]?.hasAttribute("aria-haspopup")) items[at].click();
    else return;
    event.preventDefault();
  });
  // The backdrop's events come to the dialog itself.
  modal.dialog.addEventListener("pointerdown", ({ target }) => target === modal.dialog && modal.dismiss());
  modal.dialog.addEventListener("contextmenu", (event) => event.preventDefault());
  enter(rows);
  return modal;
}
