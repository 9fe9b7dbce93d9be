# Stops with the remedy when the build lacks something. Someone who installs with pip may have no checkout to
# run a script in, so the message also names the packages.
function(cotag_require found what)
  if(found)
    return()
  endif()
  file(READ ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../scripts/packages.sh script)
  string(REGEX MATCH "\\[build\\]=\"([^\"]*)\"" ignored "${script}")
  string(REGEX REPLACE "[ \n]+" " " packages "${CMAKE_MATCH_1}")
  message(FATAL_ERROR "cotag cannot be built without ${what}. On Debian or Ubuntu, run\n"
                      "  scripts/packages.sh build\n"
                      "in the checkout, or else\n"
                      "  sudo apt-get install ${packages}\n"
                      "and try again. Elsewhere, install your system's packages for the same libraries.")
endfunction()

macro(cotag_find_package name)
  find_package(${name} ${ARGN})
  cotag_require("${${name}_FOUND}" ${name})
endmacro()

if(NOT CMAKE_TOOLCHAIN_FILE AND NOT DEFINED ENV{CXX})
  find_program(compiler NAMES ${CMAKE_CXX_COMPILER} c++ g++ clang++ NO_CACHE)
  cotag_require("${compiler}" "a C++ compiler")
endif()
