/** Everything that is printed. Results go to standard output; progress, warnings and errors to standard error. */
import { writeAll } from "../common/system/file_io.ts";
import type { Reporter } from "../compiler/reporting/reporter.ts";

type Stream = typeof Deno.stdout | typeof Deno.stderr;

const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 } as const;
/** Progress is shown only once a build has taken this long. */
const QUIET_MS = 1000;
const REDRAW_MS = { terminal: 100, log: 2000 } as const;

let progressShown = false;
let delayedProgress: ReturnType<typeof setTimeout> | undefined;

function isInteractive(stream: Stream): boolean {
  return stream.isTerminal() && Deno.env.get("TERM") !== "dumb";
}

function write(stream: Stream, text: string): void {
  try {
    writeAll(stream, new TextEncoder().encode(text));
  } catch (error) {
    if (!(error instanceof Deno.errors.BrokenPipe)) throw error;
  }
}

export function clearProgress(): void {
  clearTimeout(delayedProgress);
  if (progressShown) write(Deno.stderr, "\r\x1B[K");
  progressShown = false;
}

export function paint(colour: keyof typeof COLOURS, text: string, stream: Stream = Deno.stdout): string {
  return isInteractive(stream) && !Deno.env.get("NO_COLOR") ? `\x1B[${COLOURS[colour]}m${text}\x1B[0m` : text;
}

/** A file's name may hold control characters, which a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, "\uFFFD");
}

export function print(text: string, stream: Stream = Deno.stdout): void {
  clearProgress();
  write(stream, `${text}\n`);
}

export function printJson(value: object): void {
  print(JSON.stringify(value, null, 2));
}

export function printError(message: string): void {
  print(`${paint("red", "error:", Deno.stderr)} ${printable(message)}`, Deno.stderr);
}

/** Aligned rows of a label and a value. A row without a value is left out. */
export function printRows(rows: [label: string, value: string | undefined][]): void {
  const width = Math.max(...rows.map(([label]) => label.length));
  for (const [label, value] of rows) {
    if (value !== undefined) print(`  ${paint("dim", label.padEnd(width))}  ${printable(value)}`);
  }
}

export function terminalReporter(): Reporter {
  const interactive = isInteractive(Deno.stderr);
  const warned = new Set<string>();
  let nextDraw = performance.now() + QUIET_MS;
  let lastStep = "";

  function draw(text: string): void {
    nextDraw = performance.now() + REDRAW_MS[interactive ? "terminal" : "log"];
    write(Deno.stderr, interactive ? `\r\x1B[K${text}` : `${text}\n`);
    progressShown = interactive;
  }

  return {
    warn(message: string): void {
      if (!warned.has(message)) print(`${paint("yellow", "warning:", Deno.stderr)} ${printable(message)}`, Deno.stderr);
      warned.add(message);
    },
    progress(step: string, fraction?: number): void {
      const text = fraction === undefined ? `${step}...` : `${step}... ${Math.floor(fraction * 100)}%`;
      const isNew = step !== lastStep;
      const wait = nextDraw - performance.now();
      lastStep = step;
      if (isNew || wait <= 0) clearTimeout(delayedProgress);
      if (wait <= 0) return draw(text);
      // A step that waits, as for a download, reports once and must still show when it drags on.
      if (isNew && fraction === undefined) delayedProgress = setTimeout(() => draw(text), wait);
    },
  };
}
