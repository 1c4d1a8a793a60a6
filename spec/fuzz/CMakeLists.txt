add_executable(fuzz driver.c)
target_link_libraries(fuzz PRIVATE engine ${LUA_LIBRARIES})
target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
set_target_properties(fuzz PROPERTIES ENABLE_EXPORTS ON
                                      RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
