import assert from "node:assert/strict";
import { preferredLanguages } from "../../../runtime/linux/app/languages.ts";

const CASES = [
  [{}, ["en-US"]],
  [{ LANG: "C" }, ["en-US"]],
  [{ LANG: "POSIX" }, ["en-US"]],
  [{ LANG: "C.UTF-8" }, ["en-US"]],
  [{ LANG: "/usr/lib/locale/mine" }, ["en-US"]],
  [{ LANG: "german" }, ["en-US"]],
  [{ LANG: "de_AT.UTF-8" }, ["de-AT"]],
  [{ LANG: "de_DE.ISO-8859-15@euro" }, ["de-DE"]],
  [{ LANG: "sr_RS@latin" }, ["sr-Latn-RS"]],
  [{ LANG: "sr_RS@latin.UTF-8" }, ["sr-Latn-RS"]],
  [{ LANG: "uz_UZ.UTF-8@cyrillic" }, ["uz-Cyrl-UZ"]],
  [{ LANG: "ca_ES.UTF-8@valencia" }, ["ca-ES-valencia"]],
  [{ LANG: "es_419" }, ["es-419"]],
  [{ LANG: "zh-hant-tw" }, ["zh-Hant-TW"]],
  [{ LANG: "eo" }, ["eo"]],
  [{ LANG: "fil_PH" }, ["fil-PH"]],
  [{ LANG: "de_DE", LC_MESSAGES: "fr_FR", LC_ALL: "" }, ["fr-FR"]],
  [{ LANG: "de_DE", LC_MESSAGES: "fr_FR", LC_ALL: "C" }, ["en-US"]],
  [{ LANG: "de_DE", LANGUAGE: "pt_BR:pt::C:en@quot:pt" }, ["pt-BR", "pt", "en", "de-DE"]],
  [{ LANG: "en_GB.UTF-8", LANGUAGE: "en" }, ["en-GB", "en"]],
  [{ LANG: "ja_JP", LANGUAGE: "" }, ["ja-JP"]],
];

Deno.test("any locale gives language tags that Intl takes", async (t) => {
  for (const [variables, expected] of CASES) {
    await t.step(JSON.stringify(variables), () => {
      const tags = preferredLanguages((name) => variables[name]);
      assert.deepEqual(tags, expected);
      assert.deepEqual(Intl.getCanonicalLocales(tags), expected);
    });
  }
});
