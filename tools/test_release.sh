#!/bin/bash
# Usage: tools/test_release.sh BUILD_FOLDER COMMIT
# Runs the examples and the manual of a released commit, taken from git's history, on this build.
set -euo pipefail
build=$(cd "$1" && pwd) commit=$2
cd "$(dirname "$0")/.."
root=$PWD

if ! git cat-file -e "$commit^{commit}" 2>/dev/null; then
  echo "This test needs the commit $commit, and the history of this copy does not hold it." >&2
  echo "Run it in a full clone; 'git fetch --unshallow' completes a shallow one." >&2
  exit 1
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
old=$scratch/release
mkdir "$old"
git archive "$commit" | tar -xf - -C "$old"
passed=0 failed=0

# check NAME COMMAND...
# It runs in an empty folder, since an example may write files. Its standard error is shown.
check() {
  if (cd "$(mktemp -d "$scratch/run.XXXXXX")" && "${@:2}" >stdout </dev/null); then
    passed=$((passed + 1))
  else
    echo "FAILED: $1"
    failed=$((failed + 1))
  fi
}

run_c_host() {
  cmake --install "$build" --prefix "$PWD/installed" &&
    cmake -S "$old/examples/embed" -B host "-DCMAKE_PREFIX_PATH=$PWD/installed" &&
    cmake --build host && host/embed
}

cd "$old"
for example in examples/*.lua; do
  check "$example" "$build/luapert" "$old/$example"
done
check examples/embed run_c_host

# docs/reference.md is generated from lua/luapert/reference/, whose examples each need a session.
for page in README.md docs/*.md lua/luapert/reference/*.lua; do
  case $page in docs/reference.md | */init.lua) continue ;; esac
  check "$page" "$build/luapert" "$root/tools/run_old_page.lua" "$old" "$page"
done

echo "$passed passed, $failed failed"
((failed == 0))
