#!/bin/sh
# Installs whichever of the Debian packages that the tests need, and those given as arguments, are missing.
# A `*` stands for a version, and is for dpkg and apt to expand.
set -euf

packages="
  libwebkit2gtk-4.1-0 gstreamer1.0-plugins-base gstreamer1.0-plugins-good gstreamer1.0-libav fonts-dejavu-core
  xvfb dbus openbox xdotool wmctrl x11-utils imagemagick poppler-utils
  dunst trayer xclip chromium haskell-gtk-sni-tray-utils haskell-status-notifier-item-utils
  libglib2.0-bin xdg-utils shared-mime-info libfile-mimeinfo-perl
  gnustep-gui-runtime gnustep-back*-cairo libblocksruntime0
  clang-19 lld-19 llvm-19 libc6-dev zip unzip desktop-file-utils libgtk-3-bin util-linux iproute2 procps
  7zip libfshfs-utils sleuthkit openssl git ruby shellcheck zsh fish
  $*
"

if ! command -v dpkg-query >/dev/null; then
  echo "These tests run on Debian or Ubuntu. Elsewhere, install the counterparts of:$packages" >&2
  exit 1
fi

missing=""
for package in $packages; do
  dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q "ok installed" || missing="$missing $package"
done
[ -n "$missing" ] || exit 0

echo "Installing:$missing"
sudo=""
[ "$(id -u)" = 0 ] || sudo="sudo"
$sudo apt-get update -qq
# shellcheck disable=SC2086 # one word a package
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing >/dev/null
