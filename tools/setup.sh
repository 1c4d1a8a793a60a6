#!/bin/sh
# Usage: tools/setup.sh PURPOSE...
# Finds which packages of those sections of packages.txt are missing. Installs them where there is
# apt-get, and names them elsewhere. Silent when nothing is missing.
set -eu

list=$(dirname "$0")/packages.txt

is_present() {
  case $1 in
  command) command -v "$2" ;;
  header) echo "#include <$2>" | ${CC:-cc} -E - ;;
  fuzzer) echo "int LLVMFuzzerTestOneInput;" | "$2" -fsanitize=fuzzer -x c -o /dev/null - ;;
  maxima) maxima --very-quiet --batch-string "load($2)\$ 6 * 7;" | grep -w 42 ;;
  python) python3 -c "import $2" || /usr/bin/python3 -c "import $2" ;;
  module) lua5.4 -l "$2" -e '' ;;
  pkg-config) pkg-config --exists "$2" ;;
  *) return 1 ;;
  esac >/dev/null 2>&1
}

missing_packages() {
  for purpose; do
    awk -v section="[$purpose]" '/^\[/ { inside = $1 == section } inside && /^[a-z0-9]/' "$list"
  done | while read -r package kind names; do
    for name in $names; do
      is_present "$kind" "$name" </dev/null && continue 2
    done
    echo "$package"
  done | sort -u | xargs
}

as_root() {
  if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

can_install() {
  is_present command apt-get && { [ "$(id -u)" -eq 0 ] || is_present command sudo; }
}

for purpose; do
  if ! grep -qxF "[$purpose]" "$list"; then
    echo "packages.txt has no section [$purpose]" >&2
    exit 2
  fi
done

missing=$(missing_packages "$@")
[ -n "$missing" ] || exit 0

echo "Missing packages: $missing" >&2
if ! can_install; then
  echo "Those are Debian's names. Install them or your system's equivalents, and try again." >&2
  echo "If they are there under other names, 'make SETUP=true ...' skips this check." >&2
  exit 1
fi

echo "Installing them with apt-get." >&2
as_root apt-get update
# shellcheck disable=SC2086 # one word a package
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $missing
