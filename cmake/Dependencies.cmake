# scripts/packages.sh installs all of these on Debian, and LICENSE-THIRD-PARTY gives their licences.

find_package(Threads REQUIRED)

# For Windows, scripts/windows/dependencies.sh builds them all into one folder.
if(COTAG_DEPENDENCIES)
  include(${COTAG_DEPENDENCIES}/targets.cmake)
  return()
endif()
# Homebrew keeps ICU out of the usual folders.
if(APPLE)
  list(APPEND CMAKE_PREFIX_PATH /opt/homebrew/opt/icu4c /usr/local/opt/icu4c)
endif()

cotag_find_package(Boost 1.74 CONFIG COMPONENTS program_options)
cotag_find_package(ICU COMPONENTS uc i18n data)
cotag_find_package(Eigen3 CONFIG)
cotag_find_package(cereal CONFIG)
cotag_find_package(fmt CONFIG)
cotag_find_package(hwy CONFIG)
cotag_find_package(nlohmann_json CONFIG)
cotag_find_package(pugixml CONFIG)
cotag_find_package(BZip2)
cotag_find_package(PkgConfig)
pkg_check_modules(compression IMPORTED_TARGET liblzma libzstd zlib)
cotag_require("${compression_FOUND}" "liblzma, zstd and zlib")
pkg_check_modules(minizip IMPORTED_TARGET minizip)
cotag_require("${minizip_FOUND}" minizip)
pkg_check_modules(xxhash IMPORTED_TARGET libxxhash)
cotag_require("${xxhash_FOUND}" xxHash)
# Debian has it as a library that pkg-config knows, and other systems as a header with a CMake package.
add_library(cotag_httplib INTERFACE)
pkg_check_modules(cpp_httplib QUIET IMPORTED_TARGET cpp-httplib)
if(cpp_httplib_FOUND)
  target_link_libraries(cotag_httplib INTERFACE PkgConfig::cpp_httplib)
  # Its header then calls OpenSSL, which its package lists only for static links.
  if(cpp_httplib_CFLAGS MATCHES CPPHTTPLIB_OPENSSL_SUPPORT)
    pkg_check_modules(crypto REQUIRED IMPORTED_TARGET libcrypto)
    target_link_libraries(cotag_httplib INTERFACE PkgConfig::crypto)
  endif()
else()
  cotag_find_package(httplib CONFIG)
  target_link_libraries(cotag_httplib INTERFACE httplib::httplib)
endif()
