/** A menu that a page has described: checked once, then turned into a shell's entries as often as needed. */
import * as v from "valibot";
import type { ItemRole, MenuChoice, MenuRole } from "../../bridge/htmltoapp.d.ts";
import { LIMITS } from "../../bridge/protocol/limits.ts";
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { checked, ClippedText, Label } from "../guards/arguments.ts";
import type { Accelerator, MenuEntry, MenuItem } from "../shell/mod.ts";
import { parseAccelerator } from "./accelerators.ts";
import type { StandardMenus } from "./standard.ts";

/** Pages write `checked: count` and `enabled: item && item.ready`. */
const Flag = v.optional(
  v.pipe(v.nullable(v.union([v.boolean(), v.number(), v.string()])), v.transform((value) => Boolean(value))),
);
const Items = v.array(v.unknown(), "A menu must be an array of items");
const Item = v.object({
  type: v.nullish(v.picklist(["separator", "normal"])),
  id: v.nullish(v.union([Label, v.number()])),
  title: v.nullish(v.union([ClippedText, v.pipe(v.number(), v.transform(String))])),
  enabled: Flag,
  checked: Flag,
  toggle: Flag,
  radio: v.nullish(Label),
  accelerator: v.nullish(Label),
  role: v.nullish(Label),
  submenu: v.nullish(Items),
  items: v.nullish(Items),
}, "A menu item must be an object");

interface Node extends Omit<v.InferOutput<typeof Item>, "accelerator" | "role" | "submenu" | "items"> {
  accelerator?: Accelerator;
  role?: ItemRole | MenuRole;
  submenu?: Node[];
}

/** `hasMark` says that the item shows a state, so that its menu needs drawing again. */
type OnChoice = (choice: MenuChoice, hasMark: boolean) => void;

export class PageMenu {
  readonly #all: Node[] = [];
  readonly #top: Node[];

  constructor(description: unknown, private readonly standard: StandardMenus) {
    this.#top = this.#read(description, 1);
  }

  startsWithRole(role: MenuRole): boolean {
    return this.#top[0]?.role === role;
  }

  entries(onChoice: OnChoice, nodes: Node[] = this.#top): MenuEntry[] {
    return nodes.flatMap((node): MenuEntry[] => {
      if (node.type === "separator") return ["separator"];
      const own = {
        ...node.title ? { title: node.title } : {},
        ...node.accelerator ? { accelerator: node.accelerator, alternate: undefined } : {},
        ...node.enabled === false ? { disabled: true } : {},
        ...node.submenu ? { submenu: this.entries(onChoice, node.submenu) } : {},
      };
      if (node.role) {
        return this.standard.itemsOf(node.role).map((item, index) => index === 0 ? { ...item, ...own } : item);
      }
      return [{ title: "", ...own, ...node.submenu ? {} : this.#leaf(node, onChoice) }];
    });
  }

  #leaf(node: Node, onChoice: OnChoice): Partial<MenuItem> {
    const hasMark = Boolean(node.checked || node.toggle || node.radio);
    const action = (): void => {
      if (node.toggle) node.checked = !node.checked;
      for (const each of this.#all) if (node.radio && each.radio === node.radio) each.checked = each === node;
      onChoice({ id: node.id ?? undefined, title: node.title ?? "", checked: node.checked ?? false }, hasMark);
    };
    return { action, ...hasMark ? { checked: node.checked ?? false, isRadio: Boolean(node.radio) } : {} };
  }

  /** `null` and `false` are left out, as from `condition && item`. */
  #read(description: unknown, depth: number): Node[] {
    if (depth > LIMITS.menuDepth) throw new BridgeError("too-large", `A menu may be ${LIMITS.menuDepth} levels deep`);
    return checked(Items, description).filter((each) => each !== null && each !== false).map((each) => {
      const { accelerator, role, submenu, items, ...fields } = checked(Item, each);
      const children = submenu ?? items;
      const node: Node = {
        ...fields,
        accelerator: accelerator ? parseAccelerator(accelerator, this.standard.platform) : undefined,
        role: role ? this.standard.roleNamed(role) : undefined,
      };
      if (this.#all.push(node) > LIMITS.menuItems) {
        throw new BridgeError("too-large", `A menu may have ${LIMITS.menuItems} items`);
      }
      if (children) node.submenu = this.#read(children, depth + 1);
      return node;
    });
  }
}
