#!/bin/sh
# Usage: tools/setup.sh PURPOSE...
# Finds which packages of those sections of packages.txt are missing, and installs them: with
# apt-get if it may, and else from conda-forge into .conda/. Silent when nothing is missing.
# shellcheck disable=SC2046,SC2086 # lists of packages and of flags are split into words
# shellcheck disable=SC2016 # a $ in single quotes is for awk
set -euf

tools=$(cd "$(dirname "$0")" && pwd)
list=$tools/packages.txt
environment=$(dirname "$tools")/.conda
PATH=$environment/bin:$PATH
purposes=$*

compiles() {
  code=$1
  shift
  echo "$code" | ${CC:-cc} ${CPPFLAGS-} -I"$environment/include" "$@" -E -
}

run_lua() {
  for lua in lua5.4 lua; do
    "$lua" -e "assert(_VERSION == 'Lua 5.4') $1" && return
  done
  return 1
}

is_present() {
  case $1 in
  # FLINT 3 holds Arb. Until FLINT is there, nothing shows whether Arb has to be added.
  arb) ! is_present header flint/flint.h || is_present header "flint/$2" || is_present header "$2" ;;
  command) command -v "$2" ;;
  header) compiles "#include <$2>" ;;
  fuzzer) echo "int LLVMFuzzerTestOneInput;" | "$2" -fsanitize=fuzzer -x c -o /dev/null - ;;
  lua-header) compiles "#include <lua.h>" -dM $(pkg-config --cflags "$2") | grep 'VERSION_NUM.* 504' ;;
  maxima) maxima --very-quiet --batch-string "load($2)\$ 6 * 7;" | grep -w 42 ;;
  python) python3 -c "import $2" || /usr/bin/python3 -c "import $2" ;;
  module) run_lua "require('$2')" ;;
  pkg-config) pkg-config --exists "$2" ;;
  *) return 1 ;;
  esac >/dev/null 2>&1
}

wanted_lines() {
  for purpose in $purposes; do
    awk -v section="[$purpose]" '/^\[/ { inside = $1 == section } inside && /^[a-z0-9]/' "$list"
  done
}

missing_lines() {
  wanted_lines | while read -r package kind name notes; do
    is_present "$kind" "$name" </dev/null || echo "$package $kind $name $notes"
  done
}

# Of the lines that it reads, the Debian names of those that meet a condition in awk.
packages_where() {
  awk "NF && ($1) { print \$1 }" | sort -u | xargs
}

as_root() {
  if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

# Away from a terminal nobody can answer, so sudo is used only if it needs no password.
may_use_apt() {
  [ ! -d "$environment/bin" ] && is_present command apt-get || return
  [ "$(id -u)" -ne 0 ] || return 0
  is_present command sudo || return
  if [ -t 0 ]; then
    printf 'Install them with sudo apt-get? If not, conda-forge is tried, with no root. [y/N] ' >&2
    read -r answer && case $answer in [Yy] | [Yy][Ee][Ss]) true ;; *) false ;; esac
  else
    sudo -n true >/dev/null 2>&1
  fi
}

apt_install() {
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "$@"
}

install_with_apt() {
  echo "Installing them with apt-get." >&2
  as_root apt-get update
  apt_install $(echo "$missing" | packages_where 1)
  arb=$(missing_lines | packages_where '$2 == "arb"')
  [ -z "$arb" ] || apt_install $arb
}

# conda's compiler does not see the system's libraries, so all that it offers is taken from it.
install_with_conda() {
  [ -d "$environment/bin" ] && is_new=false || is_new=true
  "$tools/conda.sh" "$environment" $(
    wanted_lines | awk '{ for (i = 4; i <= NF; i++) if (sub(/^conda:/, "", $i)) print $i }' | sort -u
  ) || return
  # A build that was configured before would keep the system's compiler and libraries.
  ! $is_new || (set +f && rm -f "$tools"/../build*/CMakeCache.txt)
  missing_lines | awk '$4 ~ /^rock:/ { print $1, substr($4, 6) }' | sort -u |
    while read -r package rock; do
      "$tools/fetch_module.sh" "$environment" "$package" "$rock" </dev/null || true
    done
}

needed_packages() {
  echo "$missing" | packages_where '$NF != "optional"'
}

for purpose; do
  if ! grep -qxF "[$purpose]" "$list"; then
    echo "packages.txt has no section [$purpose]" >&2
    exit 2
  fi
done

missing=$(missing_lines)
[ -n "$missing" ] || exit 0

echo "Missing packages: $(echo "$missing" | packages_where 1)" >&2
if may_use_apt; then
  install_with_apt
  exit
fi

only_in_debian=$(echo "$missing" | packages_where '$NF != "optional" && !/ (conda|rock):/')
if [ -n "$(needed_packages)" ] && [ -z "$only_in_debian" ] && install_with_conda; then
  missing=$(missing_lines)
fi

if [ -n "$(needed_packages)" ]; then
  echo "Still needed: $(needed_packages)" >&2
  echo "Those are Debian's names. Install them or your system's equivalents, and try again." >&2
  echo "If they are there under other names, 'make SETUP=true ...' skips this check." >&2
  exit 1
elif [ -n "$missing" ]; then
  echo "Going on without these, and without what needs them: $(echo "$missing" | packages_where 1)" >&2
fi
