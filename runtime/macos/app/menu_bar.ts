import type { Cancel, MenuBarShell, MenuItem } from "../../shell/mod.ts";
import { NSApplication } from "../declarations/appkit.ts";
import { NSDefaultRunLoopMode } from "../declarations/foundation.ts";
import { MenuBuilder } from "../menus.ts";
import { after } from "../timers.ts";

export class MacMenuBar implements MenuBarShell {
  readonly #builder = new MenuBuilder();
  /** Absent until the first menu is in place. */
  #cancelReplacing?: Cancel;

  setMenus(menus: MenuItem[]): void {
    const replace = (): void =>
      NSApplication["setMainMenu:"](NSApplication["+sharedApplication"](), this.#builder.build(menus));
    if (!this.#cancelReplacing) {
      this.#cancelReplacing = () => {};
      return replace();
    }
    // Replacing a menu that the user has open would free it while AppKit still uses it.
    this.#cancelReplacing();
    this.#cancelReplacing = after(0, replace, NSDefaultRunLoopMode());
  }
}
