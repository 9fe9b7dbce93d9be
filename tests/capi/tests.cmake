# These tests see the library as its users do, through the shared object alone.
set(functions ${CMAKE_CURRENT_LIST_DIR}/../abi/functions.txt)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${functions})
file(STRINGS ${functions} prototypes REGEX "^[^#]")
list(TRANSFORM prototypes REPLACE "^[^(]*(cotag_[a-z_]+)\\(.*" "FUNCTION(\\1)")
list(JOIN prototypes "\n" listed)
file(CONFIGURE OUTPUT capi/functions.inc CONTENT "${listed}\n")

file(GLOB sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*_test.cpp)
add_executable(test_capi ${sources} support/main.cpp)
target_include_directories(test_capi PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/capi)
target_compile_definitions(test_capi PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
target_compile_options(test_capi PRIVATE -O0)
target_link_libraries(test_capi PRIVATE cotag::cotag doctest::doctest Threads::Threads)
add_test(NAME capi COMMAND test_capi)

# A program of its own, since it replaces operator new.
file(GLOB sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/memory/*.cpp)
add_executable(test_capi_memory ${sources} support/main.cpp)
target_compile_definitions(test_capi_memory PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
target_compile_options(test_capi_memory PRIVATE -O0)
target_link_libraries(test_capi_memory PRIVATE cotag::cotag cotag::sdk doctest::doctest Threads::Threads)
add_test(NAME capi/memory COMMAND test_capi_memory)
