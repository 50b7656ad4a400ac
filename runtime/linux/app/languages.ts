/**
 * The user's languages, as BCP 47 tags. Left alone, WebKitGTK gives a page the locale's own name, such as `C` or
 * `sr-RS@latin`, at which `Intl` throws.
 */

const DEFAULT_LANGUAGE = "en-US";

/** `language_Script_REGION.encoding@modifier`, of which only the language must be there. */
const LOCALE_NAME = /^([a-z]{2,3})(?:[_-]([a-z]{4}))?(?:[_-]([a-z]{2}|\d{3}))?(?:\.[^@]*)?(?:@([^.]*).*)?$/i;

/** The modifiers of glibc's locales that name a script. */
const SCRIPTS = new Map([["latin", "Latn"], ["iqtelif", "Latn"], ["cyrillic", "Cyrl"], ["devanagari", "Deva"]]);

/** Converts a locale name to a tag. Undefined for a name without a language, such as `C.UTF-8` or a path. */
function tagOf(localeName: string): string | undefined {
  const match = LOCALE_NAME.exec(localeName.trim().toLowerCase());
  if (!match) return undefined;
  const [, language, givenScript, region, modifier] = match;
  const script = givenScript ? givenScript[0].toUpperCase() + givenScript.slice(1) : SCRIPTS.get(modifier);
  const variant = modifier === "valencia" ? modifier : undefined;
  return [language, script, region?.toUpperCase(), variant].filter(Boolean).join("-");
}

/** The languages in order of preference, at least one. The variables rank as they do for GTK's own texts. */
export function preferredLanguages(variable: (name: string) => string | undefined): string[] {
  const locale = tagOf(variable("LC_ALL") || variable("LC_MESSAGES") || variable("LANG") || "");
  const tags = new Set<string>();
  for (const name of (variable("LANGUAGE") ?? "").split(":")) {
    const tag = tagOf(name);
    if (tag === undefined) continue;
    // The first tag also decides how dates and numbers look, so `en` must not displace `en-GB`.
    if (locale?.startsWith(`${tag}-`)) tags.add(locale);
    tags.add(tag);
  }
  if (locale) tags.add(locale);
  return tags.size > 0 ? [...tags] : [DEFAULT_LANGUAGE];
}
