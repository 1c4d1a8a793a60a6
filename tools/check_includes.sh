#!/bin/bash
# Checks that the includes of core/ point one way: a folder includes only those above it in the
# table of docs/architecture.md, a private header stays in its folder, and nothing includes Lua.
set -euo pipefail
cd "$(dirname "$0")/.."

awk '
  function complain(message) { print FILENAME ":" FNR ": " message; failed = 1 }

  FILENAME ~ /\.md$/ {
    if (/^\| `[a-z]+` \|/) rank[substr($2, 2, length($2) - 2)] = ++rows
    next
  }
  FNR == 1 { split(FILENAME, path, "/"); folder = path[2] }
  !checking { if (/Private to this folder\./) is_private[folder "/" path[3]] = 1; next }

  FNR == 1 && !(folder in rank) { complain(folder " is not in the table of docs/architecture.md") }
  /^#include [<"](lua|lauxlib|lualib|luapert)\.h/ { complain("the core includes " $2) }
  /^#include "/ {
    header = substr($2, 2, length($2) - 2)
    split(header, part, "/")
    if (!(part[1] in rank) || (folder in rank && rank[part[1]] > rank[folder]))
      complain(header " is in no folder above " folder)
    else if (header in is_private && part[1] != folder)
      complain(header " is private to its folder")
  }
  END { exit failed }
' docs/architecture.md core/*/*.h checking=1 core/*/*.[ch]
