#!/bin/sh
# Usage: tools/fetch_module.sh PREFIX DEBIAN_PACKAGE ROCK
# Puts a module for Lua 5.4 under PREFIX, with no root. conda-forge has neither LuaUnit nor an LPeg
# for that Lua, so it unpacks Debian's package where there is apt-get, and else asks LuaRocks.
set -eu

prefix=$1 package=$2 rock=$3
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Debian's files for Lua 5.4 are links to others in the package, so they are copied by content.
unpack_from_debian() (
  cd "$scratch" && apt-get -qq download "$package" && dpkg-deb --extract ./*.deb . || exit
  is_found=false
  for modules in usr/share/lua/5.4 usr/lib/*/lua/5.4; do
    [ -d "$modules" ] || continue
    case $modules in
    usr/share/*) target=$prefix/share/lua/5.4 ;;
    *) target=$prefix/lib/lua/5.4 ;;
    esac
    mkdir -p "$target" && cp -RL "$modules/." "$target" || exit
    is_found=true
  done
  $is_found
)

# conda-forge's LuaRocks runs on another version of Lua, so it gets an environment of its own.
install_rock() {
  luarocks=$(command -v luarocks) || {
    luarocks=$prefix/luarocks/bin/luarocks
    [ -x "$luarocks" ] || "$(dirname "$0")/conda.sh" "$prefix/luarocks" luarocks
  }
  "$luarocks" --lua-version 5.4 --lua-dir "$prefix" --tree "$prefix" install "$rock"
}

echo "Fetching the Lua module $rock." >&2
if ! { command -v apt-get >/dev/null && unpack_from_debian; }; then
  install_rock
fi
