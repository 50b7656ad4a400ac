/** Paths as text. Nothing here looks at the disk, or follows a link. */

/** Whether `path` is `folder` or lies below it. Both must be normalized. */
export function isInside(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith("/") ? folder : `${folder}/`);
}

/** Whether `name` names one entry of a folder: it is not empty, `.` or `..`, and has no slash or NUL. */
export function isFileName(name: string): boolean {
  return !/^\.{0,2}$|[/\0]/.test(name);
}

/** Whether a `..` segment could take `path` out of the folder that it counts from. */
export function hasParentSegment(path: string): boolean {
  return /(^|\/)\.\.(\/|$)/.test(path);
}

export function parentOf(path: string): string {
  return path.slice(0, path.lastIndexOf("/")) || "/";
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function childOf(folder: string, name: string): string {
  return folder === "/" ? `/${name}` : `${folder}/${name}`;
}
