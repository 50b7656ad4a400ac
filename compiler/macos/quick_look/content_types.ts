/** Quick Look picks an extension by a file's type identifier, and never by its name. */
import type { PlistDictionary } from "../plist.ts";
import { SHARED_TYPES, SYSTEM_TYPES } from "./system_types.ts";

export interface ContentTypes {
  identifiers: string[];
  /** The type declarations for the app's Info.plist. */
  declarations: PlistDictionary;
}

/** macOS types a file by the last part of its name, so `draft.md` can have no type of its own. */
export function canHaveType(extension: string): boolean {
  return extension !== "*" && !extension.includes(".");
}

/** An identifier has only letters, digits, hyphens and dots. */
function ownIdentifier(appId: string, extension: string): string {
  const name = extension.replace(/[^a-z0-9]/gu, (character) => `-${character.codePointAt(0)!.toString(16)}-`);
  return `${appId}.document.${name}`;
}

function declaration(identifier: string, conformsTo: string[], extensions: string[]): PlistDictionary {
  return {
    UTTypeIdentifier: identifier,
    UTTypeDescription: `${extensions[0].toUpperCase()} document`,
    UTTypeConformsTo: conformsTo,
    UTTypeTagSpecification: { "public.filename-extension": extensions },
  };
}

export function contentTypesFor(appId: string, extensions: string[]): ContentTypes {
  const identifiers = new Set<string>();
  const imported = new Map<string, PlistDictionary>();
  const exported: PlistDictionary[] = [];
  for (const extension of extensions.filter(canHaveType)) {
    const system = Object.keys(SYSTEM_TYPES).find((type) => SYSTEM_TYPES[type].includes(extension));
    const shared = Object.keys(SHARED_TYPES).find((type) => SHARED_TYPES[type].extensions.includes(extension));
    const identifier = system ?? shared ?? ownIdentifier(appId, extension);
    identifiers.add(identifier);
    if (shared) {
      const { conformsTo, extensions } = SHARED_TYPES[shared];
      imported.set(shared, declaration(shared, [conformsTo], extensions));
    } else if (!system) {
      exported.push(declaration(identifier, ["public.data", "public.content"], [extension]));
    }
  }
  return {
    identifiers: [...identifiers],
    declarations: {
      UTImportedTypeDeclarations: imported.size > 0 ? [...imported.values()] : undefined,
      UTExportedTypeDeclarations: exported.length > 0 ? exported : undefined,
    },
  };
}
