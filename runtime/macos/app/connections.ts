/**
 * Tells the connections of WebKit's network process from those of other programs. It asks libproc, as `lsof` does.
 * The table that `netstat` reads would not do, since macOS 27 hides other processes' sockets in it:
 * https://github.com/doronz88/pymobiledevice3/pull/1952
 *
 * The names and layouts are those of https://github.com/apple-oss-distributions/xnu/blob/main/bsd/sys/proc_info.h
 */
import { libproc } from "../objc/runtime.ts";

/** launchd starts it, so it is no child of the app. Nothing but the system can put a program in this folder. */
const NETWORK_PROCESS = /^\/System\/.*\/com\.apple\.WebKit\.Networking$/;

const PROC_PIDLISTFDS = 1;
const PROC_PIDFDSOCKETINFO = 3;
const PROC_PIDPATHINFO_MAXSIZE = 4096;
const PROX_FDTYPE_SOCKET = 2;
const SOCKINFO_TCP = 2;
/** Byte offsets in `proc_fdinfo`, and its size. */
const PROC_FDINFO = { proc_fd: 0, proc_fdtype: 4, size: 8 } as const;
/** Byte offsets in `socket_fdinfo`, and its size. Ports and the IPv4 address are in network order. */
const SOCKET_FDINFO = { soi_kind: 256, insi_fport: 264, insi_lport: 268, insi_faddr: 308, size: 792 } as const;
const INADDR_LOOPBACK = 0x7F000001;
const LITTLE_ENDIAN = true;
/** Room for the processes or descriptors that appear between asking for a list's size and for the list. */
const SPARE_ENTRIES = 64;

/** The process that had the last connection. Each app with a web view has one of that name. */
let lastOwner: number | undefined;

function allProcesses(): Int32Array {
  const pids = new Int32Array(libproc.proc_listallpids(null, 0) + SPARE_ENTRIES);
  return pids.subarray(0, Math.max(0, libproc.proc_listallpids(pids, pids.byteLength)));
}

function isNetworkProcess(pid: number): boolean {
  const path = new Uint8Array(PROC_PIDPATHINFO_MAXSIZE);
  const length = libproc.proc_pidpath(pid, path, path.length);
  return length > 0 && NETWORK_PROCESS.test(new TextDecoder().decode(path.subarray(0, length)));
}

function socketsOf(pid: number): number[] {
  const size = libproc.proc_pidinfo(pid, PROC_PIDLISTFDS, 0, null, 0) + SPARE_ENTRIES * PROC_FDINFO.size;
  const list = new DataView(new ArrayBuffer(size));
  const filled = libproc.proc_pidinfo(pid, PROC_PIDLISTFDS, 0, new Uint8Array(list.buffer), size);
  const sockets: number[] = [];
  for (let at = 0; at < filled; at += PROC_FDINFO.size) {
    const isSocket = list.getUint32(at + PROC_FDINFO.proc_fdtype, LITTLE_ENDIAN) === PROX_FDTYPE_SOCKET;
    if (isSocket) sockets.push(list.getInt32(at + PROC_FDINFO.proc_fd, LITTLE_ENDIAN));
  }
  return sockets;
}

/** Every process has descriptors, so an empty list means that the system has refused to show them. */
function showsDescriptors(pid: number): boolean {
  return libproc.proc_pidinfo(pid, PROC_PIDLISTFDS, 0, null, 0) > 0;
}

export function isWebViewConnection(clientPort: number, serverPort: number): boolean | undefined {
  function isThatConnection(pid: number, descriptor: number): boolean {
    const bytes = new Uint8Array(SOCKET_FDINFO.size);
    if (libproc.proc_pidfdinfo(pid, descriptor, PROC_PIDFDSOCKETINFO, bytes, bytes.length) <= 0) return false;
    const info = new DataView(bytes.buffer);
    return info.getInt32(SOCKET_FDINFO.soi_kind, LITTLE_ENDIAN) === SOCKINFO_TCP &&
      info.getUint16(SOCKET_FDINFO.insi_lport) === clientPort &&
      info.getUint16(SOCKET_FDINFO.insi_fport) === serverPort &&
      info.getUint32(SOCKET_FDINFO.insi_faddr) === INADDR_LOOPBACK;
  }

  function isOwner(pid: number): boolean {
    return isNetworkProcess(pid) && socketsOf(pid).some((descriptor) => isThatConnection(pid, descriptor));
  }

  if (lastOwner !== undefined && isOwner(lastOwner)) return true;
  const visible = allProcesses().filter((pid) => isNetworkProcess(pid) && showsDescriptors(pid));
  if (visible.length === 0) return undefined;
  lastOwner = visible.find(isOwner);
  return lastOwner !== undefined;
}
