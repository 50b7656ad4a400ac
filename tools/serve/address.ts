/** Where `serve` listens, and the one origin at which browsers reach it. */
import { BLOCKED_PORTS, LOOPBACK, PORT_RANGE } from "../../common/manifest/ports.ts";
import { InputError, reasonOf } from "../../compiler/reporting/errors.ts";
import { derivedPort } from "../../compiler/settings/origin.ts";

const EVERY_ADDRESS = ["0.0.0.0", "::"];
/** Where this many ports in a row are taken, the user had better choose. */
const PORTS_TO_TRY = 100;

export interface AddressOptions {
  host?: string;
  /** Text, where the user has not given a number. 0 stands for any free port. */
  port?: number | string;
  publicUrl?: string;
}

export interface Address {
  host: string;
  port: number;
  origin: string;
}

export function checkAddressOptions({ host, port, publicUrl }: AddressOptions): void {
  // Deno takes it for every address.
  if (host === "") {
    throw new InputError("--host is empty. Give an address of this machine, or 0.0.0.0 for all of them.");
  }
  const isInRange = typeof port === "number" && port >= PORT_RANGE.min && port <= PORT_RANGE.max;
  if (port !== undefined && port !== 0 && !isInRange) {
    throw new InputError(
      `--port cannot be "${port}". Use a whole number from ${PORT_RANGE.min} to ${PORT_RANGE.max}, or 0 for any free port.`,
    );
  }
  if (BLOCKED_PORTS.includes(Number(port))) {
    throw new InputError(`Browsers load nothing from port ${port}. Use another.`);
  }
  if (publicUrl === undefined) return;
  const url = URL.parse(publicUrl);
  if (url?.protocol !== "http:" || url.href !== `${url.origin}/`) {
    throw new InputError(`--public-url cannot be "${publicUrl}". Give only a host and a port, as in http://app:8080.`);
  }
}

function listenIfFree(hostname: string, port: number): Deno.TcpListener | undefined {
  try {
    return Deno.listen({ hostname, port });
  } catch (cause) {
    if (cause instanceof Deno.errors.AddrInUse) return undefined;
    throw new InputError(
      `Cannot listen on "${hostname}": ${reasonOf(cause)}. Give --host an address of this machine, or 0.0.0.0.`,
      { cause },
    );
  }
}

function takeFreePort(host: string, given: number | undefined, usual: number): Deno.TcpListener {
  const following = Array.from({ length: PORTS_TO_TRY }, (_, step) => usual + step)
    .filter((port) => port <= PORT_RANGE.max && !BLOCKED_PORTS.includes(port));
  for (const port of given ? [given] : following) {
    const listener = listenIfFree(host, port);
    if (listener) return listener;
  }
  throw new InputError(`Another program is using port ${given || usual}. Choose another with --port.`);
}

/**
 * Without a port among the options, it is `usualPort` or the next that is free. The port is held until the result is
 * disposed of, so that no other program takes it while the app is being made.
 */
export function reserveAddress(options: AddressOptions, usualPort: number): Address & Disposable {
  const host = (options.host ?? LOOPBACK).replace(/^\[(.*)\]$/, "$1");
  // The system's own choice would be among the ports that any connection may take before the server has started.
  const firstToTry = options.port === 0 ? derivedPort(crypto.randomUUID()) : usualPort;
  const listener = takeFreePort(host, options.port as number | undefined, firstToTry);
  const { port } = listener.addr;
  const name = EVERY_ADDRESS.includes(host) ? LOOPBACK : host;
  const ownUrl = `http://${name.includes(":") ? `[${name}]` : name}:${port}`;
  return { host, port, origin: new URL(options.publicUrl ?? ownUrl).origin, [Symbol.dispose]: () => listener.close() };
}
