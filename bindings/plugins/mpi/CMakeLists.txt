# The plugin that `luapert --mpi` loads. Nothing else links to MPI.
set(MPI_DETERMINE_LIBRARY_VERSION OFF)
find_package(MPI QUIET COMPONENTS C)
if(NOT MPI_C_FOUND)
  message(STATUS "Without MPI (on Debian: libopenmpi-dev) the program has no --mpi.")
  return()
endif()

add_library(mpi_plugin MODULE transport.c)
target_include_directories(mpi_plugin PRIVATE "${PROJECT_SOURCE_DIR}/core")
target_compile_definitions(mpi_plugin PRIVATE _GNU_SOURCE)
target_link_libraries(mpi_plugin PRIVATE MPI::MPI_C)
set_target_properties(
  mpi_plugin PROPERTIES PREFIX "" OUTPUT_NAME luapert-mpi SUFFIX .so
                        LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}"
                        INSTALL_RPATH_USE_LINK_PATH ON)
