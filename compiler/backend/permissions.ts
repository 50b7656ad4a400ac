/** Reads `--backend-allow`, and holds it to `--network none`. */
import { BACKEND_PERMISSIONS, type BackendPermission, type BackendSettings } from "../../common/manifest/backend.ts";
import { parseHostPattern } from "../../common/manifest/hosts.ts";
import type { NetworkSettings } from "../../common/manifest/mod.ts";
import { InputError } from "../reporting/errors.ts";
import type { Reporter } from "../reporting/reporter.ts";
import { HOST_PATTERN } from "../settings/schema.ts";

type Permissions = BackendSettings["permissions"];

const PATH = { pattern: /^(\/|~(\/|$))/, what: "a path that starts with / or ~/" };
/** The names that Deno accepts for its `sys` permission. */
const SYSTEM_FACTS = [
  ...["hostname", "osRelease", "osUptime", "loadavg", "networkInterfaces", "systemMemoryInfo", "uid", "gid"],
  ...["username", "cpus", "homedir", "statfs", "getPriority", "setPriority"],
];
const VALUE_RULES: Record<BackendPermission, { pattern: RegExp; what: string }> = {
  read: PATH,
  write: PATH,
  ffi: PATH,
  net: { pattern: HOST_PATTERN, what: "a host without a scheme or a path, such as api.example.com" },
  env: { pattern: /^[^=*]+\*?$/, what: "the name of a variable" },
  run: { pattern: /^(\/|~\/|[^/]+$)/, what: "a program's name, or a path that starts with / or ~/" },
  sys: { pattern: new RegExp(`^(${SYSTEM_FACTS.join("|")})$`), what: `one of ${SYSTEM_FACTS.join(", ")}` },
};

function parsePermissions(given: string[]): Permissions {
  const permissions: Permissions = {};
  for (const text of given) {
    const [, word, list] = /^([^=]*)(?:=(.*))?$/.exec(text)!;
    const name = BACKEND_PERMISSIONS.find((each) => each === word.trim());
    if (!name) {
      throw new InputError(
        `Unknown back-end permission "${text}". Use one of ${
          BACKEND_PERMISSIONS.join(", ")
        }, such as net=api.example.com.`,
      );
    }
    const values = list?.split(",").map((value) => name === "net" ? value.trim().toLowerCase() : value.trim());
    const { pattern, what } = VALUE_RULES[name];
    const bad = values?.find((value) => !pattern.test(value));
    if (bad !== undefined) {
      throw new InputError(`Bad value "${bad}" in the back-end permission "${text}". Use ${what}.`);
    }
    const earlier = permissions[name] ?? [];
    permissions[name] = !values || earlier === true || [...new Set([...earlier, ...values])];
  }
  return permissions;
}

/** The pattern for the hosts that both match, if there are any. */
function commonHosts(first: string, second: string): string[] {
  const patterns = [first, second].map(parseHostPattern);
  const [narrow, wide] = patterns.sort((a, b) => b.host.length - a.host.length);
  const isWithin = narrow.host === wide.host
    ? narrow.isWildcard === wide.isWildcard
    : wide.isWildcard && narrow.host.endsWith(`.${wide.host}`);
  if (!isWithin || (narrow.port && wide.port && narrow.port !== wide.port)) return [];
  const port = narrow.port ?? wide.port;
  return [`${narrow.isWildcard ? "*." : ""}${narrow.host}${port ? `:${port}` : ""}`];
}

function sealed({ net, ...others }: Permissions, allowed: string[], reporter: Reporter): Permissions {
  for (const name of ["run", "ffi"] as const) {
    if (others[name]) {
      reporter.warn(`The back end may use "${name}", and --network none does not bind what that starts.`);
    }
  }
  if (!net) return others;
  const reachable = (wanted: string): string[] => allowed.flatMap((host) => commonHosts(wanted, host));
  const hosts = net === true ? allowed : net.flatMap(reachable);
  const lost = net === true ? [] : net.filter((wanted) => reachable(wanted).length === 0);
  if (lost.length > 0 || hosts.length === 0) {
    const what = lost.join(", ") || "any host";
    reporter.warn(`--network none keeps the back end from ${what}. To let it through, name it in --allow-host too.`);
  }
  return hosts.length > 0 ? { net: [...new Set(hosts)], ...others } : others;
}

export function backendPermissions(given: string[], network: NetworkSettings, reporter: Reporter): Permissions {
  const permissions = parsePermissions(given);
  return network.sealed ? sealed(permissions, network.hosts, reporter) : permissions;
}
