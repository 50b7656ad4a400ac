import type { WellKnownFolder } from "../../bridge/protocol/handle_calls.ts";

export interface MessageRequest {
  title: string;
  message: string;
  /** The first is the default. */
  buttons: string[];
  /** The button that Escape chooses. */
  cancel: number;
  /** Adds a text field with this initial text. */
  input?: string;
  /** Adds a field for a password, below that one. */
  asksPassword?: boolean;
}

export interface MessageAnswer {
  button: number;
  input: string;
  password?: string;
}

export interface OpenRequest {
  multiple: boolean;
  /** A panel that cannot offer both offers files. */
  files: boolean;
  folders: boolean;
  /** In lower case and without a dot. With none, any file may be chosen. */
  extensions: string[];
  /** Where the panel starts. */
  folder?: string;
}

export interface SaveRequest {
  suggestedName: string;
  extensions: string[];
  /** Where the panel starts. */
  folder?: string;
}

/** The core shows one dialog at a time through each of these. It is attached to its window if that is visible. */
export interface DialogShell {
  /** Whether one panel can offer both. */
  readonly opensFilesAndFolders: boolean;
  /** Where this user has that folder. It may not exist. */
  wellKnownFolder(name: WellKnownFolder): string | undefined;
  message(request: MessageRequest, done: (answer: MessageAnswer) => void): void;
  /** Shows an open panel. An empty list means that the user cancelled. */
  open(request: OpenRequest, done: (paths: string[]) => void): void;
  /** Shows a save panel, which asks before it lets an existing file be chosen. */
  save(request: SaveRequest, done: (path: string | undefined) => void): void;
  /** Cancels the dialog that is open, if one is. Its `done` is still called. */
  dismiss(): void;
}
