# The tests build these outside the tree. This target only puts them in compile_commands.json, for clang-tidy.
file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*/*.c ${PROJECT_SOURCE_DIR}/examples/*/*.cpp abi/*.c)
add_library(outside_sources OBJECT EXCLUDE_FROM_ALL ${sources})
set_target_properties(outside_sources PROPERTIES UNITY_BUILD OFF)
target_link_libraries(outside_sources PRIVATE cotag::cotag cotag::sdk)
