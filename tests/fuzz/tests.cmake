# Each file in targets/ is a libFuzzer target. In the `fuzz` preset it fuzzes; in any other build it replays the
# inputs kept in inputs/NAME, as a test.
file(GLOB targets CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/targets/*.cpp)
# It keeps its input in a file in memory, which only Linux has.
if(NOT LINUX)
  list(FILTER targets EXCLUDE REGEX lexicon)
endif()
foreach(source IN LISTS targets)
  get_filename_component(name ${source} NAME_WE)
  add_executable(fuzz_${name} ${source})
  target_link_libraries(fuzz_${name} PRIVATE cotag_engine)
  add_dependencies(fuzz_${name} cotag_plugins)
  if(COTAG_SANITIZE MATCHES fuzzer)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    target_sources(fuzz_${name} PRIVATE ${CMAKE_CURRENT_LIST_DIR}/replay.cpp)
    add_test(NAME fuzz/${name} COMMAND fuzz_${name} tests/fuzz/inputs/${name} tests/inputs tests/inputs/running-text tests/stored/v1 tests/stored/v2
             tests/stored/v3 tests/stored/v2-run
             WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  endif()
endforeach()
target_link_libraries(fuzz_guard PRIVATE cotag_label cotag_httplib cotag::cotag)
