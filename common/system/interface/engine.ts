/** The JavaScript engine itself, and the scripts that it runs. */

export interface Engine {
  /** Called once on the main thread, before anything else. */
  prepare(): void;
  /** Called once, just before a launch enters the native run loop, where promises and timers stand still. */
  saveCodeCache(): Promise<void>;
  /** Whether the runtime's bundle is part of the executable, and not a file among the app's resources. */
  hasEmbeddedScript(): boolean;
  /** The URL of the bundle that is running. */
  scriptUrl(): string;
  /** The folder of the bundle that is running, unless it is embedded. */
  scriptFolder(): string;
  /** Runs the module at a `file:` URL, and gives its exports. */
  importScript(url: string): Promise<unknown>;
  /** What `require` gives a bundled library for one of Node's modules, such as "buffer". */
  builtInModule(id: string): unknown;
  /** Any value as text for a log. An error comes with its stack and its cause. */
  inspect(value: unknown): string;
}
