# The parts of cotag's dependencies that it calls, as static libraries for Windows. ../dependencies.sh builds this.
cmake_minimum_required(VERSION 3.25)
project(cotag_dependencies C CXX ASM)
set(CMAKE_CXX_STANDARD 17)
add_compile_options(-O2 -w -ffunction-sections -fdata-sections)
add_compile_definitions(NDEBUG _WIN32_WINNT=0x0A00)

# library(NAME SOURCES GLOB... [FOLDERS FOLDER...] [DEFINE MACRO...] [HEADERS FILE-OR-FOLDER...])
function(library name)
  cmake_parse_arguments(PARSE_ARGV 1 its "" "" "SOURCES;FOLDERS;DEFINE;HEADERS")
  foreach(paths its_SOURCES its_FOLDERS its_HEADERS)
    list(TRANSFORM ${paths} PREPEND ${SOURCES}/)
  endforeach()
  file(GLOB sources ${its_SOURCES})
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PRIVATE ${its_FOLDERS} ${CMAKE_INSTALL_PREFIX}/include)
  target_compile_definitions(${name} PRIVATE ${its_DEFINE})
  install(TARGETS ${name})
  install(CODE "file(COPY ${its_HEADERS} DESTINATION \${CMAKE_INSTALL_PREFIX}/include)")
endfunction()

library(bz2 SOURCES bzip2/bzlib.c bzip2/blocksort.c bzip2/compress.c bzip2/crctable.c bzip2/decompress.c
        bzip2/huffman.c bzip2/randtable.c HEADERS bzip2/bzlib.h)
library(z SOURCES zlib/adler32.c zlib/crc32.c zlib/deflate.c zlib/inf*.c zlib/trees.c zlib/zutil.c
        HEADERS zlib/zlib.h zlib/zconf.h)
# Debian 12 has it as a source of its own, and Debian 13 as a part of zlib's.
set(minizip minizip)
if(EXISTS ${SOURCES}/minizip/contrib/minizip)
  set(minizip minizip/contrib/minizip)
endif()
library(minizip SOURCES ${minizip}/ioapi.c ${minizip}/unzip.c ${minizip}/zip.c FOLDERS zlib DEFINE NOCRYPT NOUNCRYPT
        HEADERS ${minizip}/ioapi.h ${minizip}/unzip.h ${minizip}/zip.h)
library(zstd SOURCES libzstd/lib/common/*.c libzstd/lib/decompress/*.c DEFINE ZSTD_DISABLE_ASM XXH_NAMESPACE=ZSTD_
        HEADERS libzstd/lib/zstd.h libzstd/lib/zstd_errors.h)
library(xxhash SOURCES xxhash/xxhash.c HEADERS xxhash/xxhash.h)
library(fmt SOURCES fmtlib/src/format.cc FOLDERS fmtlib/include HEADERS fmtlib/include/fmt)
library(hwy SOURCES highway/hwy/aligned_allocator.cc highway/hwy/per_target.cc highway/hwy/targets.cc
        FOLDERS highway DEFINE HWY_STATIC_DEFINE HEADERS highway/hwy)
library(pugixml SOURCES pugixml/src/pugixml.cpp HEADERS pugixml/src/pugixml.hpp pugixml/src/pugiconfig.hpp)
library(boost_program_options SOURCES boost/libs/program_options/src/*.cpp)

# It reads no data file and loads no library: all that it has is linked in.
library(icuuc SOURCES icu/source/common/*.cpp FOLDERS icu/source/common HEADERS icu/source/common/unicode
        DEFINE U_COMMON_IMPLEMENTATION U_STATIC_IMPLEMENTATION U_ENABLE_DYLOAD=0 UCONFIG_NO_FILE_IO=1
               UCONFIG_NO_IDNA=1 UCONFIG_NO_SERVICE=1)
library(icuin SOURCES icu/source/i18n/regex*.cpp icu/source/i18n/rematch.cpp icu/source/i18n/repattrn.cpp
        icu/source/i18n/uregex.cpp icu/source/i18n/ucln_in.cpp FOLDERS icu/source/common icu/source/i18n
        HEADERS icu/source/i18n/unicode DEFINE U_I18N_IMPLEMENTATION U_STATIC_IMPLEMENTATION)
library(icudt SOURCES icu/data.s)

# Split, so that its 8000 lines are not compiled again with each change to the server.
library(httplib SOURCES cpp-httplib/out/httplib.cc DEFINE CPPHTTPLIB_LISTEN_BACKLOG=SOMAXCONN
        HEADERS cpp-httplib/out/httplib.h)

if(EXISTS ${SOURCES}/rapidcheck)
  library(rapidcheck SOURCES rapidcheck/src/*.cpp rapidcheck/src/*/*.cpp rapidcheck/src/*/*/*.cpp
          FOLDERS rapidcheck/include HEADERS rapidcheck/include/rapidcheck rapidcheck/include/rapidcheck.h)
  set_target_properties(rapidcheck PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0 COMPILE_OPTIONS -O0)
endif()

add_subdirectory(${SOURCES}/xz-utils xz EXCLUDE_FROM_ALL)
add_custom_target(lzma ALL DEPENDS liblzma)
install(FILES $<TARGET_FILE:liblzma> TYPE LIB RENAME liblzma.a)
install(DIRECTORY ${SOURCES}/xz-utils/src/liblzma/api/ TYPE INCLUDE FILES_MATCHING PATTERN *.h)

install(FILES targets.cmake DESTINATION .)
