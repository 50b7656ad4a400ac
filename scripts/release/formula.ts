import { GENERATOR } from "../../common/manifest/mod.ts";
import type { Machine } from "../../compiler/host/targets.ts";

export interface Download {
  machine: Machine;
  file: string;
  sha256: string;
}

/** A Ruby string, in which `#` could start an interpolation. */
function ruby(text: string): string {
  return `"${text.replace(/["\\#]/g, "\\$&")}"`;
}

function block(opening: string, lines: string[]): string[] {
  return lines.length ? [opening, ...lines.map((line) => line && `  ${line}`), "end"] : [];
}

/** The Homebrew formula for the downloads of one release of the repository at `address`. */
export function formula(address: string, version: string, downloads: Download[]): string {
  const sourcesFor = (os: Machine["os"]): string[] =>
    downloads.filter(({ machine }) => machine.os === os).flatMap(({ machine, file, sha256 }) =>
      block(`on_${machine.arch === "arm64" ? "arm" : "intel"} do`, [
        `url ${ruby(`${address}/releases/download/v${version}/${file}`)}`,
        `sha256 ${ruby(sha256)}`,
      ])
    );
  const sections = [
    [
      'desc "Turn an HTML file or folder into a signed macOS app"',
      `homepage ${ruby(address)}`,
      // `brew audit` may call this redundant, but Homebrew would otherwise have to guess it from each address.
      `version ${ruby(version)}`,
      'license "MIT"',
    ],
    block("on_macos do", sourcesFor("macos")),
    block("on_linux do", sourcesFor("linux")),
    block("def install", [
      `bin.install "${GENERATOR}"`,
      'doc.install "NOTICES.txt"',
      `generate_completions_from_executable(bin/"${GENERATOR}", "completions")`,
    ]),
    block("test do", [
      `assert_equal version.to_s, shell_output("#{bin}/${GENERATOR} --version").strip`,
      '(testpath/"site/index.html").write "<title>Hello</title><h1>Hello</h1>"',
      `system bin/"${GENERATOR}", "build", testpath/"site", "--out", testpath, "--zip"`,
      'assert_path_exists testpath/"Hello.zip"',
      `assert_match "the signature holds", shell_output("#{bin}/${GENERATOR} verify Hello.app")`,
      'system "/usr/bin/codesign", "--verify", "--deep", "--strict", "Hello.app" if OS.mac?',
    ]),
  ];
  const body = sections.filter((lines) => lines.length).flatMap((lines) => ["", ...lines]).slice(1);
  return `${block("class HtmltoappDeno < Formula", body).join("\n")}\n`;
}
