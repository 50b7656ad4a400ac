/** Files. Each call blocks, and throws an error that `systemErrorCode` gives a code such as `ENOENT`. */

/** A field is null where the file system does not keep it. */
export interface FileStatus {
  isFile: boolean;
  isDirectory: boolean;
  isSymlink: boolean;
  size: number;
  ino: number | null;
  mode: number | null;
  uid: number | null;
  gid: number | null;
  atime: Date | null;
  mtime: Date | null;
  ctime: Date | null;
}

export type FolderEntry = { name: string } & Pick<FileStatus, "isFile" | "isDirectory" | "isSymlink">;

/**
 * An open file or folder. It closes, and so loses its lock, when it is collected or its thread ends. The methods have
 * the names that the compiler's own open files have, so that `file_io.ts` serves both.
 */
export interface FileHandle extends Disposable {
  /** Gives the number of bytes that were read, and null at the end. */
  readSync(into: Uint8Array): number | null;
  /** Gives the number of bytes that were written, which may be less than all. */
  writeSync(bytes: Uint8Array): number;
  seekSync(offset: number, fromStart: 0): void;
  truncateSync(size: number): void;
  statSync(): FileStatus;
  /** Returns once the content is on the disk. */
  syncSync(): void;
  /** As `syncSync`, but the thread is free meanwhile. */
  sync(): Promise<void>;
  /** As flock(2). */
  lockSync(isExclusive: boolean): void;
  tryLockSync(isExclusive: boolean): boolean;
  close(): void;
}

/** Without options, a file is opened for reading. */
export interface OpenOptions {
  write?: boolean;
  append?: boolean;
  truncate?: boolean;
  create?: boolean;
  /** Fails with `EEXIST` if anything is at the path, even a link. */
  createNew?: boolean;
  mode?: number;
}

export interface FolderListener {
  /** A path with no link in it. */
  folder: string;
  recursive: boolean;
  /** May also be called for paths outside the folder. */
  changed(path: string): void;
  /** There were more events than could be kept, or the folder was not watched for a while. */
  missedEvents(): void;
}

export interface FileSystem {
  open(path: string, options?: OpenOptions): FileHandle;
  stat(path: string): FileStatus;
  lstat(path: string): FileStatus;
  readDir(path: string): FolderEntry[];
  readLink(path: string): string;
  realPath(path: string): string;
  mkdir(path: string, mode?: number): void;
  /** Gives the path of a new private folder in `dir`. */
  makeTempDir(dir: string): string;
  symlink(target: string, path: string): void;
  rename(from: string, to: string): void;
  /** Copies the content and the mode, as a clone where the disk can. */
  copyFile(from: string, to: string): void;
  /** `recursive` is not written above this interface, since a name that is not UTF-8 does not fit a string. */
  remove(path: string, options?: { recursive: boolean }): void;
  chmod(path: string, mode: number): void;
  chown(path: string, uid: number | null, gid: number | null): void;
  utime(path: string, atime: Date, mtime: Date): void;
  /**
   * Resolves when every later change in the folder will reach the listener, even after the folder has been replaced.
   * `onError` hears of trouble that does not end the watch. Not for the main thread.
   */
  watch(listener: FolderListener, onError: (error: unknown) => void): Promise<void>;
  unwatch(listener: FolderListener): void;
}
