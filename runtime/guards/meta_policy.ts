/** Changes the Content-Security-Policy in a page's `meta` elements. */
import type { Edit } from "../serving/edited_response.ts";

type Widen = (policy: string) => string;

/** A comment, an element that holds only text, a `meta` tag, or the start of the body, where a policy has no effect. */
const MARKUP =
  /<!--[^]*?(?:-->|$)|<(script|style|title)\b[^]*?(?:<\/\1|$)|<meta\s(?:[^>"']|"[^"]*"|'[^']*')*|<body\b/gi;
const ATTRIBUTE = /([^\s"'=/]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+))/g;
const ENTITIES: Record<string, string> = { apos: "'", quot: '"', amp: "&" };

/** Splits a policy into directives, each a name followed by its values. */
export function directivesOf(policy: string): string[][] {
  return policy.split(";").map((text) => text.trim().split(/\s+/)).filter(([name]) => name);
}

export function policyOf(directives: string[][]): string {
  return directives.map((words) => words.join(" ")).join("; ");
}

export function directiveNamed(directives: string[][], name: string): string[] | undefined {
  return directives.find(([own]) => own.toLowerCase() === name);
}

/** The sources that a policy allows, or undefined if it allows all. */
export function sourcesFor(directives: string[][], name: string): string[] | undefined {
  return (directiveNamed(directives, name) ?? directiveNamed(directives, "default-src"))?.slice(1);
}

/** Says whether the directives had to change. */
export function addSource(directives: string[][], name: string, source: string): boolean {
  const sources = sourcesFor(directives, name);
  if (!sources) return false;
  const widened = [name, ...sources.filter((each) => each.toLowerCase() !== "'none'"), source];
  const own = directiveNamed(directives, name);
  if (own) directives[directives.indexOf(own)] = widened;
  else directives.push(widened);
  return true;
}

function unescaped(value: string): string {
  return value.replace(/&(?:#x([\da-f]{1,4})|#(\d{1,4})|(apos|quot|amp));/gi, (_, hex, decimal, name) => {
    if (name) return ENTITIES[name.toLowerCase()];
    return String.fromCharCode(hex ? parseInt(hex, 16) : Number(decimal));
  });
}

function editOfMeta(tag: string, offset: number, widen: Widen): Edit | undefined {
  const attributes = [...tag.matchAll(ATTRIBUTE)];
  const named = (name: string): RegExpExecArray | undefined => attributes.find(([, own]) => own.toLowerCase() === name);
  const valueOf = (attribute: RegExpExecArray): string => unescaped(attribute[2] ?? attribute[3] ?? attribute[4]);
  const kind = named("http-equiv");
  const content = named("content");
  if (!kind || !content || valueOf(kind).toLowerCase() !== "content-security-policy") return undefined;
  const widened = widen(valueOf(content));
  if (widened === valueOf(content)) return undefined;
  const start = offset + content.index;
  const text = `content="${widened.replaceAll("&", "&amp;").replaceAll('"', "&quot;")}"`;
  return { start, end: start + content[0].length, text };
}

export function metaPolicyEdits(html: string, widen: Widen): Edit[] {
  const edits: Edit[] = [];
  if (!/content-security-policy/i.test(html)) return edits;
  for (const { 0: markup, index } of html.matchAll(MARKUP)) {
    if (/^<body/i.test(markup)) break;
    const edit = /^<meta/i.test(markup) ? editOfMeta(markup, index, widen) : undefined;
    if (edit) edits.push(edit);
  }
  return edits;
}
