/** Small edits to parse5's tree. */
import { defaultTreeAdapter, type DefaultTreeAdapterTypes as Tree } from "parse5";

export type Element = Tree.Element;

/** Lists all elements in the page's order, including those inside templates. */
export function elementsOf(document: Tree.Document): Element[] {
  const elements: Element[] = [];
  const pending: Tree.Node[] = [document];
  while (pending.length > 0) {
    const node = pending.pop()!;
    if ("tagName" in node) elements.push(node);
    const parent = "content" in node ? node.content : node;
    if ("childNodes" in parent) pending.push(...parent.childNodes.toReversed());
  }
  return elements;
}

export function attributeOf({ attrs }: Element, name: string): string | undefined {
  return attrs.find((attribute) => attribute.name === name)?.value;
}

export function removeAttributes(element: Element, ...names: string[]): void {
  element.attrs = element.attrs.filter(({ name }) => !names.includes(name));
}

export function setAttribute(element: Element, name: string, value: string): void {
  removeAttributes(element, name);
  element.attrs.push({ name, value });
}

export function textOf({ childNodes }: Element): string {
  return childNodes.map((child) => "value" in child ? child.value : "").join("");
}

export function setText(element: Element, text: string): void {
  element.childNodes = [];
  defaultTreeAdapter.insertText(element, text);
}

export function remove(element: Element): void {
  defaultTreeAdapter.detachNode(element);
}
