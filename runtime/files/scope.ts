/** Turns what a page names into a path on disk that is certain to lie inside an opened item. */
import type { Location } from "../../bridge/protocol/calls.ts";
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { childOf, isInside, nameOf, parentOf } from "../../common/paths.ts";
import { lstatOrNothing } from "../../common/system/file_io.ts";
import { fs } from "../../common/system/mod.ts";

export interface Grant {
  id: string;
  /** As the user opened it. */
  path: string;
  /** The same without links, as it was then. */
  root: string;
  isDirectory: boolean;
  writable: boolean;
  /** Of its URLs. */
  origin: string;
}

export interface Resolved {
  grant: Grant;
  /** Without `.`, `..` and empty segments. */
  relativePath: string;
  /** No link leads to it, and it is no link itself unless the last one was not followed. */
  diskPath: string;
}

/** The system's own limit on links in one path is about this. */
const MAX_LINKS = 40;

/** Where `name` in the link-free `folder` leads, also when nothing is there, which `realpath` will not say. */
function follow(folder: string, name: string, budget = { links: MAX_LINKS }): string {
  if (name === "" || name === ".") return folder;
  if (name === "..") return parentOf(folder);
  const path = childOf(folder, name);
  if (!lstatOrNothing(path)?.isSymlink) return path;
  if (--budget.links < 0) throw new BridgeError("io", `"${name}" is a link that leads in a circle`);
  const target = fs.readLink(path);
  return target.split("/").reduce((at, next) => follow(at, next, budget), target.startsWith("/") ? "/" : folder);
}

export function realRootOf(path: string, mayBeMissing: boolean): Pick<Grant, "root" | "isDirectory"> {
  const root = mayBeMissing ? follow(fs.realPath(parentOf(path)), nameOf(path)) : fs.realPath(path);
  return { root, isDirectory: !mayBeMissing && fs.stat(root).isDirectory };
}

function outside(path: string): BridgeError {
  return new BridgeError("out-of-scope", `"${path}" is outside the opened item`);
}

/** `..` is taken by the letter, so it never climbs out through a link. */
function segmentsOf({ base, path }: Omit<Location, "id">): string[] {
  const segments: string[] = [];
  for (const part of [base, path]) {
    if (part.startsWith("/")) throw outside(part);
    for (const name of part.split("/")) {
      if (name === ".." && segments.pop() === undefined) throw outside(part);
      if (!/^\.{0,2}$/.test(name)) segments.push(name);
    }
  }
  return segments;
}

/** A page that may change a folder above the root could otherwise put a link in the root's place. */
function checkRoot({ root, path }: Grant): void {
  const parent = parentOf(root);
  if (fs.realPath(parent) !== parent || lstatOrNothing(root)?.isSymlink) throw outside(path);
}

/** With `keepLastLink`, a link at the end of the path stands for itself, as it does when it is moved or removed. */
export function resolve(grant: Grant, location: Omit<Location, "id">, { keepLastLink = false } = {}): Resolved {
  const segments = segmentsOf(location);
  const relativePath = segments.join("/");
  if (segments.length > 0 && !grant.isDirectory) throw outside(relativePath);
  checkRoot(grant);
  const diskPath = segments.reduce((folder, name, index) => {
    const next = keepLastLink && index === segments.length - 1 ? childOf(folder, name) : follow(folder, name);
    if (!isInside(grant.root, next)) throw outside(relativePath);
    return next;
  }, grant.root);
  return { grant, relativePath, diskPath };
}
