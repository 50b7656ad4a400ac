/** Tells the connections of WebKit's network process, which is a child of the app, from those of other programs. */
import { readTextFile } from "../../../common/system/file_io.ts";
import { fs, thisProcess } from "../../../common/system/mod.ts";

/** The kernel cuts a program's name to 15 characters. */
const NETWORK_PROCESS = "WebKitNetworkProcess".slice(0, 15);
/** Columns of /proc/net/tcp (proc_net(5)). */
const TCP_COLUMNS = { local_address: 1, rem_address: 2, inode: 9 } as const;

/** The last known network process. WebKit starts another if it ends. */
let networkProcess: string | undefined;

/** A process or a descriptor can go at any moment, and other users' cannot be read. */
function unlessGone<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function namesIn(folder: string): string[] {
  return unlessGone(() => fs.readDir(folder).map(({ name }) => name)) ?? [];
}

function isNetworkProcess(pid: string): boolean {
  const stat = unlessGone(() => readTextFile(`/proc/${pid}/stat`)) ?? "";
  const [, name, parent] = /^\d+ \(([^]*)\) \S (\d+) /.exec(stat) ?? [];
  return name === NETWORK_PROCESS && Number(parent) === thisProcess.pid();
}

/** 127.0.0.1 and a port, as a little-endian kernel prints them. */
function loopbackAddress(port: number): string {
  return `0100007F:${port.toString(16).toUpperCase().padStart(4, "0")}`;
}

function socketInode(table: string, localPort: number, remotePort: number): string | undefined {
  const rows = table.split("\n").map((line) => line.trim().split(/ +/));
  const found = rows.find((row) =>
    row[TCP_COLUMNS.local_address] === loopbackAddress(localPort) &&
    row[TCP_COLUMNS.rem_address] === loopbackAddress(remotePort)
  );
  return found?.[TCP_COLUMNS.inode];
}

export function isWebViewConnection(clientPort: number, serverPort: number): boolean | undefined {
  if (!networkProcess || !isNetworkProcess(networkProcess)) networkProcess = namesIn("/proc").find(isNetworkProcess);
  const table = unlessGone(() => readTextFile("/proc/net/tcp"));
  if (!networkProcess || !table) return undefined;
  const folder = `/proc/${networkProcess}/fd`;
  const targets = namesIn(folder).map((name) => unlessGone(() => fs.readLink(`${folder}/${name}`)));
  if (targets.every((target) => target === undefined)) return undefined;
  const inode = socketInode(table, clientPort, serverPort);
  return inode !== undefined && targets.includes(`socket:[${inode}]`);
}
