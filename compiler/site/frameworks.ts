/** The tools that make a site from a project's sources, and where each puts it. */
import { join } from "node:path";
import { tryStat } from "../../common/system/file_io.ts";
import { readJsonObject } from "../input/json_file.ts";
import { InputError } from "../reporting/errors.ts";

export interface Framework {
  name: string;
  /** An npm package, or files, that show that a project uses it. */
  dependency?: string;
  files?: string[];
  /** The folder that the framework writes the site to by default. */
  folder: string;
  /** How to build the site, where `npm run build` is not enough. */
  howToBuild?: string;
}

/** The first match wins, so frameworks that build on Vite come before Vite. */
const FRAMEWORKS: Framework[] = [
  { name: "Next.js", dependency: "next", folder: "out", howToBuild: 'npm run build, with output: "export" set' },
  { name: "Nuxt", dependency: "nuxt", folder: ".output/public", howToBuild: "npx nuxt generate" },
  { name: "SvelteKit", dependency: "@sveltejs/kit", folder: "build", howToBuild: "npm run build, with adapter-static" },
  { name: "React Router", dependency: "@react-router/dev", folder: "build/client" },
  { name: "Angular", files: ["angular.json"], folder: "dist" },
  { name: "Astro", dependency: "astro", folder: "dist" },
  { name: "Gatsby", dependency: "gatsby", folder: "public" },
  { name: "Docusaurus", dependency: "@docusaurus/core", folder: "build" },
  { name: "Create React App", dependency: "react-scripts", folder: "build" },
  { name: "Eleventy", dependency: "@11ty/eleventy", folder: "_site", howToBuild: "npx @11ty/eleventy" },
  { name: "Hexo", dependency: "hexo", folder: "public", howToBuild: "npx hexo generate" },
  {
    name: "Hugo",
    files: ["hugo.toml", "hugo.yaml", "hugo.json", "archetypes", ".hugo_build.lock"],
    folder: "public",
    howToBuild: "hugo",
  },
  { name: "Jekyll", files: ["_config.yml"], folder: "_site", howToBuild: "jekyll build" },
  { name: "MkDocs", files: ["mkdocs.yml", "mkdocs.yaml"], folder: "site", howToBuild: "mkdocs build" },
  { name: "Vite", dependency: "vite", files: ["vite.config.js", "vite.config.ts"], folder: "dist" },
  { name: "Parcel", dependency: "parcel", folder: "dist" },
  { name: "Vue CLI", dependency: "@vue/cli-service", folder: "dist" },
];

function dependenciesOf(root: string): object {
  try {
    const { dependencies, devDependencies } = readJsonObject(join(root, "package.json"));
    return Object.assign({}, dependencies, devDependencies);
  } catch (error) {
    if (error instanceof InputError) return {};
    throw error;
  }
}

export function frameworkOf(root: string): Framework | undefined {
  const dependencies = dependenciesOf(root);
  return FRAMEWORKS.find(({ dependency, files = [] }) =>
    (dependency !== undefined && dependency in dependencies) || files.some((file) => tryStat(join(root, file)))
  );
}
