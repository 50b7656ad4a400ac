/**
 * Recording stand-ins for the signing tools. They sign nothing and reach no server: each records its arguments, and
 * gives the replies that the real tool's manual or source describes. STAND_IN_FAILS names the step that goes wrong.
 * An app under a folder named iCloud has Finder information on it.
 *
 * Each also refuses a call that is known to go wrong on some Macs, and that create-dmg, dmgbuild, electron/notarize or
 * Tauri's bundler therefore avoids.
 */
import { textOrNothing, writeFiles } from "../support/files.ts";

export const SUBMISSION = "2efe2717-52ef-43a5-96dc-0797e4ca1041";
export const IDENTITY_HASH = "0123456789ABCDEF0123456789ABCDEF01234567";
export const PRIVATE_KEY = "c2VjcmV0LWtleS1ieXRlcw";
export const API_KEY = { issuer_id: "issuer", key_id: "KEY", private_key: PRIVATE_KEY };
const LOG = JSON.stringify({ status: "Invalid", issues: [{ message: "The signature of the binary is invalid." }] });

const PRELUDE = `#!/bin/sh
PATH=/usr/bin:/bin
printf '%s\\037' "\${0##*/}" "$@" >> "$STAND_IN_RECORDS/calls"; echo >> "$STAND_IN_RECORDS/calls"
for last; do :; done
fails() { [ "$STAND_IN_FAILS" = "$1" ]; }
arguments=" $* "
require() { case $arguments in *" $1 "*) ;; *) echo "stand-in: without $1, $2" >&2; exit 1 ;; esac; }
is_synced() { case $1 in */iCloud/*.app) ;; *) false ;; esac; }
staple() { if [ -d "$1" ]; then echo ticket > "$1/Contents/CodeResources"; fi; }
if { fails hang || fails "hang-\${0##*/}"; } && [ ! -e "$STAND_IN_RECORDS/hanging" ]; then
  echo $$ > "$STAND_IN_RECORDS/hanging"
  exec sleep 100
fi
previous=
for word; do
  case $previous in
    --entitlements | --entitlements-xml-file)
      cp "\${word#*.appex:}" "$STAND_IN_RECORDS/\${word##*[/:]}"
      case $word in *.appex:*) ;; *) cp "$word" "$STAND_IN_RECORDS/entitlements" ;; esac ;;
    --p12-password-file) cp "$word" "$STAND_IN_RECORDS/password" ;;
    --p12-file | import) cp "$word" "$STAND_IN_RECORDS/p12" ;;
    -srcfolder) echo "$word" > "$STAND_IN_RECORDS/srcfolder"; (LC_ALL=C ls -A "$word"; readlink "$word/Applications"; ls "$word"/*.app/Contents) > "$STAND_IN_RECORDS/volume" ;;
  esac
  previous=$word
done
`;

const SCRIPTS = {
  codesign: `
    refuse() { echo "$last: $1" >&2; exit 1; }
    is_synced "$last" && refuse "resource fork, Finder information, or similar detritus not allowed"
    case $1 in
      --verify) fails verify && refuse "invalid signature" ;;
      --display) team=TEAMID; fails team && team="not set"; printf 'Executable=%s\\nTeamIdentifier=%s\\n' "$last" "$team" >&2 ;;
      *)
        require --timestamp "Apple does not notarize it"
        case $last in *.dmg) ;; *) require "--options runtime" "Apple does not notarize it" ;; esac
        case $arguments in *" --deep "*) refuse "stand-in: --deep gives an extension the app's entitlements" ;; esac
        fails sign && refuse "no identity found"
        fails timestamp && refuse "The timestamp service is not available."
        fails keychain && refuse errSecInternalComponent ;;
    esac`,
  ditto: `
    require --sequesterRsrc "extended attributes become ._ files that break the seal"
    echo zip > "$last"`,
  hdiutil: `
    if [ -p /dev/stdout ] || [ -p /dev/stderr ]; then echo "stand-in: diskimages-helper holds a pipe open" >&2; exit 1; fi
    [ "$1" = create ] && require -size "the estimate can be too small: No space left on device"
    fails image && { echo "hdiutil: $1 failed - No space left on device" >&2; exit 1; }
    if fails busy && mkdir "$STAND_IN_RECORDS/was-busy"; then echo "hdiutil: create failed - Resource busy" >&2; exit 1; fi
    if [ "$1" = create ]; then (printf koly; head -c 508 /dev/zero) > "$last"; fi`,
  xcrun: `
    case "$1 $2" in
      "--find "*) fails find && exit 72 ;;
      "notarytool submit")
        fails login && { echo "Error: No Keychain password item found for profile" >&2; exit 69; }
        status=Accepted; fails verdict && status=Invalid; fails wait && status="In Progress"
        echo "{\\"id\\":\\"${SUBMISSION}\\",\\"status\\":\\"$status\\",\\"message\\":\\"Processing complete\\"}" ;;
      "notarytool log") echo '${LOG}' ;;
      "stapler staple") fails staple && { echo "The staple and validate action failed! Error 65."; exit 65; }; staple "$last" ;;
    esac`,
  security: `
    case $1 in
      import) fails import && { echo "MAC verification failed: $*" >&2; exit 1; } ;;
      set-key-partition-list) require -s "the signing keys are not singled out" ;;
      list-keychains) [ $# = 3 ] && echo '    "/Users/runner/Library/Keychains/login.keychain-db"' ;;
      find-identity) echo '  1) ${IDENTITY_HASH} "Developer ID Application: Example (TEAMID)"' ;;
    esac`,
  rcodesign: `
    case $1 in
      sign)
        fails team && { echo "--for-notarization requires use of an Apple-issued signing certificate" >&2; exit 1; }
        fails sign && { echo "Error: incorrect password: $(cat "$STAND_IN_RECORDS/password")" >&2; exit 1; } ;;
      encode-app-store-connect-api-key) echo '${JSON.stringify(API_KEY)}' > "$3" ;;
      notary-submit)
        fails login && { echo "Error: bad key ${PRIVATE_KEY}" >&2; exit 1; }
        printf 'created submission ID: ${SUBMISSION}\\npoll state after 0s: InProgress\\n' >&2
        fails image-verdict && [ -f "$last" ] && STAND_IN_FAILS=verdict
        fails verdict && { printf 'poll state after 9s: Invalid\\nnotary log> ${LOG}\\nError: notarization package is invalid\\n' >&2; exit 1; }
        staple "$last" ;;
    esac`,
};

/** Puts the stand-ins that `names` lists, or all of them, into `folder`. Only they are on the PATH of `env`. */
export function standIns(folder, names = Object.keys(SCRIPTS)) {
  const [bin, records] = ["bin", "records"].map((name) => folder.at("stand-ins", name));
  writeFiles(bin, Object.fromEntries(names.map((name) => [name, `${PRELUDE}${SCRIPTS[name]}\nexit 0\n`])));
  for (const name of names) Deno.chmodSync(`${bin}/${name}`, 0o755);
  writeFiles(records, { calls: "" });
  const record = (name) => textOrNothing(`${records}/${name}`);
  const calls = () => record("calls").split("\n").filter(Boolean).map((line) => line.split("\x1F").slice(0, -1));
  return {
    env: { PATH: bin, STAND_IN_RECORDS: records },
    record,
    calls,
    /** Each call as one line, with paths cut down to their last part. */
    commands: () => calls().map((words) => words.map((word) => word.replace(/^\/(?!dev\/|usr\/).*\//, "")).join(" ")),
  };
}
