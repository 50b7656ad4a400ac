/** Widens a Content-Security-Policy that allows the app's own media, so that it allows them from the media server. */
import { ORIGIN, SCHEME } from "../../common/manifest/mod.ts";
import type { Edit } from "../serving/edited_response.ts";
import { addSource, directiveNamed, directivesOf, metaPolicyEdits, policyOf, sourcesFor } from "./meta_policy.ts";

/** Where a page gets its media from, and where it asks for that address. Each is a source expression. */
export interface MediaSources {
  server: string;
  lookup: string;
}

const OWN_SOURCES = ["'self'", "*", `${SCHEME}:`, ORIGIN, `${ORIGIN}/`];
const PLAIN_SOURCE = /^(\*$|\*:|http:|ws:)/i;

export function widenPolicy(policy: string, { server, lookup }: MediaSources): string {
  const directives = directivesOf(policy);
  const named = (name: string): string[] | undefined => directiveNamed(directives, name);
  const add = (name: string, source: string): boolean => addSource(directives, name, source);
  const allowsOwnMedia =
    sourcesFor(directives, "media-src")?.some((source) => OWN_SOURCES.includes(source.toLowerCase())) ?? true;
  if (!allowsOwnMedia) return policy;
  // `upgrade-insecure-requests` would break requests to the media server. It is dropped where the policy allows no
  // other plain HTTP.
  const upgrade = named("upgrade-insecure-requests");
  if (upgrade && named("default-src") && !directives.flat().some((source) => PLAIN_SOURCE.test(source))) {
    directives.splice(directives.indexOf(upgrade), 1);
    if (!named("form-action")) directives.push(["form-action", "'self'", "https:"]);
  }
  const changes = [add("media-src", server), add("connect-src", lookup)];
  return changes.includes(true) ? policyOf(directives) : policy;
}

/** The edits that widen the policies in a page's `meta` elements. */
export function policyEdits(html: string, sources: MediaSources): Edit[] {
  return metaPolicyEdits(html, (policy) => widenPolicy(policy, sources));
}
