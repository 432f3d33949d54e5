# SPDX-License-Identifier: GPL-3.0-or-later
# What the scripts in this folder share. It is sourced, and moves to the project's root.
# shellcheck shell=bash disable=SC2034

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

build_packages=(gcc libc6-dev meson ninja-build pkgconf gettext libxml2-utils libgtk-4-dev
    libadwaita-1-dev libgsl-dev libjson-glib-dev libarchive-dev libxml2-dev adwaita-icon-theme
    librsvg2-common fonts-cantarell)
test_packages=(xvfb xdotool dbus-daemon locales fonts-dejavu-core desktop-file-utils appstream
    poppler-utils shared-mime-info libglib2.0-bin)

packages_changed=

is_installed() {
    [ "$(dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null | head -n 1)" = installed ]
}

# Installs those of the Debian packages that are missing, saying which.
need_packages() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        echo "This is not a Debian system. Install your system's equivalents of: $*" >&2
        return
    fi
    local missing=() as_root=() package
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0

    echo "Installing: ${missing[*]}" >&2
    packages_changed=yes
    if [ "$(id -u)" != 0 ]; then
        as_root=(sudo)
        if ! command -v sudo >/dev/null; then
            echo "There is no sudo here. As root, run: apt-get install ${missing[*]}" >&2
            return 1
        fi
    fi
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq -y --no-install-recommends "${missing[@]}" >&2
}

# configure FOLDER [MESON OPTION…]
configure() {
    if [ ! -f "$1/build.ninja" ]; then
        meson setup "$@"
    elif [ $# -gt 1 ] || [ -n "$packages_changed" ]; then
        meson setup --reconfigure "$@"
    fi
}
