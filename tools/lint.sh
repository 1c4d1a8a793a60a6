#!/bin/bash
# Usage: tools/lint.sh check BUILD_FOLDER | format
# Checks or formats every source file that git does not ignore, but for the generated annotations.
# A check runs all the linters, and fails at the end if any did.
set -uo pipefail
cd "$(dirname "$0")/.." || exit

failed=()

# on_files "PATTERN..." [XARGS_OPTION...] COMMAND...
on_files() {
  local patterns
  read -ra patterns <<<"$1"
  shift
  echo "$*"
  git ls-files -z --cached --others --exclude-standard -- "${patterns[@]}" ':!lua/annotations' |
    xargs -0 -r "$@" || failed+=("$*")
}

stylua=tools/node_modules/.bin/stylua

case ${1-} in
format)
  on_files "*.c *.h" clang-format -i
  on_files "*.lua" "$stylua"
  on_files "*.py" black --quiet --line-length 100
  ;;
check)
  on_files "*.c *.h" clang-format --dry-run --Werror
  on_files "*.lua" "$stylua" --check
  on_files "*.lua *.rockspec" luacheck --quiet
  on_files "*.py" black --quiet --line-length 100 --diff --check
  on_files "*.py" flake8 --max-line-length 100 --extend-ignore E203 # where black disagrees
  on_files "*.py" mypy --strict --cache-dir=/dev/null
  on_files "*.sh .ci/run" shellcheck
  tools/check_includes.sh || failed+=(tools/check_includes.sh)
  # The first extra argument lets clang read the flags that gcc's link-time optimisation adds.
  on_files "*.c" -n 1 -P "$(getconf _NPROCESSORS_ONLN)" clang-tidy --quiet -p "${2:-build}" \
    --extra-arg=-Wno-ignored-optimization-argument \
    --extra-arg=-fno-caret-diagnostics # which also hides the count of system headers' warnings
  ;;
*)
  echo "usage: $0 check BUILD_FOLDER | format" >&2
  exit 2
  ;;
esac

if ((${#failed[@]})); then
  printf 'failed: %s\n' "${failed[@]}" >&2
  exit 1
fi
