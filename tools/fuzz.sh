#!/bin/bash
# Usage: tools/fuzz.sh BUILD_FOLDER SECONDS TARGET...
# Runs the targets of spec/fuzz/ side by side. What each has learnt, its log, and any input that it
# found a fault with are kept in BUILD_FOLDER/fuzzing/.
set -euo pipefail
cd "$(dirname "$0")/.."
build=$1 seconds=$2
shift 2

fuzz() {
  local place=$build/fuzzing/$1
  mkdir -p "$place"
  "$build/luapert" spec/fuzz/write_seeds.lua "$1" "$place"
  TIMEFORMAT="$1: %0R s, of which %0U s in user and %0S s in system time"
  if time LUAPERT_FUZZ=$1 "$build/fuzz" "$place" -artifact_prefix="$place-" \
    -dict=spec/fuzz/dictionary.txt -max_total_time="$seconds" -max_len=4096 -len_control=0 \
    -detect_leaks=0 -timeout=20 -rss_limit_mb=1536 -print_final_stats=1 2>"$place.log"; then
    echo "$1: no fault in $(awk '/number_of_executed_units/ { print $2 }' "$place.log") inputs"
  else
    echo "$1: a fault, described at the end of $place.log"
    return 1
  fi
}

runs=()
for target; do
  fuzz "$target" &
  runs+=($!)
done
status=0
for run in "${runs[@]}"; do
  wait "$run" || status=1
done
exit "$status"
