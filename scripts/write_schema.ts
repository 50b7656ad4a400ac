/** Writes `htmltoapp.schema.json`, and the npm package's types for the settings, from the rules that the compiler applies. */
import { type JsonSchema, toJsonSchema } from "@valibot/to-json-schema";
import { projectPath } from "../compiler/embedded/project_files.ts";
import { OptionsSchema } from "../compiler/settings/schema.ts";

const LINE_WIDTH = 120;

export function configSchema(): JsonSchema {
  return { title: "htmltoapp.json", ...toJsonSchema(OptionsSchema) };
}

function typeOf(schema: JsonSchema): string {
  if ("const" in schema) return JSON.stringify(schema.const);
  if (schema.enum) return schema.enum.map((value) => JSON.stringify(value)).join(" | ");
  if (schema.anyOf) return (schema.anyOf as JsonSchema[]).map(typeOf).join(" | ");
  if (schema.items) return `Array<${typeOf(schema.items as JsonSchema)}>`;
  return schema.type === "integer" ? "number" : String(schema.type);
}

/** Writes one field of a type, laid out as `deno fmt` would. */
function fieldOf(key: string, type: string): string {
  const line = `  ${key}?: ${type};`;
  if (line.length <= LINE_WIDTH) return line;
  const alternatives = type.split(/ \| (?![^<]*>)/);
  return `  ${key}?:${alternatives.map((alternative) => `\n    | ${alternative}`).join("")};`;
}

export function settingsTypes(): string {
  const fields = Object.entries(configSchema().properties as Record<string, JsonSchema>)
    .map(([key, schema]) => `  /** ${schema.description} */\n${fieldOf(key, typeOf(schema))}\n`);
  return `// Written by \`deno task schema\`.\n\nexport interface Settings {\n${fields.join("")}}\n`;
}

if (import.meta.main) {
  Deno.writeTextFileSync(projectPath("htmltoapp.schema.json"), `${JSON.stringify(configSchema(), null, 2)}\n`);
  Deno.writeTextFileSync(projectPath("npm/settings.d.ts"), settingsTypes());
}
