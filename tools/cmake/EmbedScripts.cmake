# Writes the Lua modules under ROOT to the C file OUTPUT, as bindings/runtime/scripts.h declares them.

file(GLOB_RECURSE paths RELATIVE "${ROOT}" "${ROOT}/luapert/*.lua")
set(arrays "")
set(entries "")
foreach(path IN LISTS paths)
  string(REGEX REPLACE "(/init)?\\.lua$" "" module "${path}")
  string(REPLACE "/" "." module "${module}")
  string(MAKE_C_IDENTIFIER "${path}" array)
  file(READ "${ROOT}/${path}" bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
  string(APPEND arrays "static const unsigned char ${array}[] = {${bytes}0};\n")
  string(APPEND entries "  {\"${module}\", LPL_SCRIPT_PREFIX \"${path}\", ${array}, sizeof ${array} - 1},\n")
endforeach()
file(WRITE "${OUTPUT}"
     "#include \"scripts.h\"\n${arrays}const lpl_script lpl_scripts[] = {\n${entries}  {0}};\n")
