#!/bin/bash
# Installs a copy of the working tree in each supported way, deletes the copy, and then uses what
# was installed. Everything happens in a temporary folder, and nothing needs the network.
set -euo pipefail
cd "$(dirname "$0")/.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
checkout=$scratch/luapert
rockspec=luapert-dev-1.rockspec
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}
# Four builds follow, and optimising them would show nothing about the installation.
export CMAKE_BUILD_TYPE=${CMAKE_BUILD_TYPE:-None}
lua=$(command -v lua5.4 || command -v lua)

# Shows a command's output only if it fails.
quietly() {
  "$@" >"$scratch/log" 2>&1 || {
    cat "$scratch/log" >&2
    return 1
  }
}

# rocks TREE ARGUMENT...
rocks() {
  quietly luarocks --lua-version 5.4 --tree "$scratch/$1" "${@:2}"
}

# prints TEXT COMMAND...
prints() {
  local output
  output=$("${@:2}" 2>&1) || true
  if [[ $output != *"$1"* ]]; then
    printf '%s\nshould print "%s", but printed:\n%s\n' "${*:2}" "$1" "$output" >&2
    return 1
  fi
}

mkdir "$checkout"
git ls-files -z --cached --others --exclude-standard |
  tar --null --files-from - --ignore-failed-read -cf - | tar -xf - -C "$checkout"
cp -r examples/embed "$scratch/host"
cd "$checkout"
quietly git init
git add --all
quietly git -c user.name=test -c user.email=test@example.invalid commit --message "Test"
sed "s|git+file://[^\"]*|git+file://$checkout|" "rockspec/$rockspec" >"$scratch/$rockspec"

echo "luarocks make"
rocks make make

echo "cmake --install"
quietly cmake -B build -DLUAPERT_HOSTS=OFF -DCMAKE_INSTALL_LIBDIR=lib
quietly cmake --build build
quietly cmake --install build --prefix "$scratch/cmake"

echo "a rockspec with a git URL"
cd "$scratch"
rocks git build "$rockspec"
rocks git pack "$rockspec"
rocks git pack luapert
rm -rf "$checkout"

echo "packed rocks"
rocks source install luapert-dev-1.src.rock
rocks binary install luapert-dev-1.*-*.rock

cat >job.lua <<'LUA'
local _ENV = require("luapert").session()
DefManifold("M", 4, "a b c d")
DefMetric(-1, "g", { -a, -b }, "CD")
DefMetricPerturbation(g, "h", "eps")
print(#Perturbation(EinsteinCD(-a, -b), 2):ExpandPerturbation():ToCanonical() .. " terms")
LUA

for way in make cmake git source binary; do
  echo "using the installation: $way"
  alone=(env -i "PATH=$PATH" "LUA_PATH=" "LUA_CPATH=$scratch/$way/lib/lua/5.4/?.so")
  prints "34 terms" env -i "$way/bin/luapert" job.lua
  prints "34 terms" "${alone[@]}" "$way/bin/luapert" job.lua
  prints "34 terms" "${alone[@]}" "$lua" job.lua
  prints "LPeg" "${alone[@]}" "$lua" -e 'require("luapert").session().Parse("1")'
  prints "annotations/luapert.lua" find "$way" -name luapert.lua
done

echo "the MPI plugin"
prints "libopenmpi-dev" make/bin/luapert --mpi job.lua
if command -v mpicc >/dev/null; then
  prints "34 terms" env OMPI_MCA_btl=self OMPI_MCA_pml=ob1 OMPI_MCA_ess_singleton_isolated=1 \
    cmake/bin/luapert --mpi job.lua
fi

echo "a host built with the CMake package"
quietly cmake -S host -B host/build "-DCMAKE_PREFIX_PATH=$scratch/cmake"
quietly cmake --build host/build
prints "order 2: 13 terms" host/build/embed

echo "a host built with pkg-config"
read -ra flags < <(PKG_CONFIG_PATH=$scratch/cmake/lib/pkgconfig pkg-config --cflags --libs luapert)
quietly cc host/main.c "${flags[@]}" -pthread -o embed
prints "order 2: 13 terms" env "LD_LIBRARY_PATH=$scratch/cmake/lib" ./embed
echo "every installation works"
