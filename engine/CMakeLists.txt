add_library(cotag_engine_headers INTERFACE)
target_include_directories(cotag_engine_headers INTERFACE ${PROJECT_SOURCE_DIR})
target_link_libraries(cotag_engine_headers INTERFACE
  cotag::sdk fmt::fmt nlohmann_json::nlohmann_json cereal::cereal Threads::Threads)

set(core_libraries ICU::uc ICU::data cotag_kernels PkgConfig::xxhash ${CMAKE_DL_LIBS})
add_library(cotag_core STATIC)
target_link_libraries(cotag_core PUBLIC cotag_engine_headers PRIVATE ${core_libraries})

set(libraries ICU::i18n ${core_libraries} Eigen3::Eigen BZip2::BZip2 PkgConfig::minizip PkgConfig::compression
  pugixml::pugixml)
add_library(cotag_engine STATIC)
target_link_libraries(cotag_engine PUBLIC cotag_core PRIVATE ${libraries})

# Folders that compile as one unit, as patterns; the last that fits holds. The quick build takes each folder by
# itself, so that an edit compiles little.
set(units conduct core formats rounds arithmetic)
set(conduct "learning|tools|commands")
set(core "core")
set(formats "formats")
set(rounds "learning/(loop|material|settings|eval)")
set(arithmetic "learning/vectors|tools/projection|formats/vectors")

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
cotag_keep_for_this_system(sources)
foreach(source IN LISTS sources)
  cmake_path(GET source PARENT_PATH folder)
  foreach(each IN LISTS units)
    if(folder MATCHES "^(${${each}})")
      set(unit ${each})
    endif()
  endforeach()
  set(target engine_${unit})
  # The system's headers bring macros, which must not reach other files.
  if(folder STREQUAL "core/base/os" OR (COTAG_QUICK AND NOT COTAG_SANITIZE))
    string(REPLACE "/" "_" target engine_in_${folder})
  endif()
  if(NOT TARGET ${target})
    add_library(${target} OBJECT)
    target_compile_definitions(${target} PRIVATE COTAG_PLUGIN_FOLDER="${COTAG_PLUGIN_FOLDER}")
    if(unit STREQUAL "core")
      target_link_libraries(${target} PRIVATE cotag_engine_headers ${core_libraries})
      target_sources(cotag_core PRIVATE $<TARGET_OBJECTS:${target}>)
    else()
      target_link_libraries(${target} PRIVATE cotag_engine_headers ${libraries})
      target_sources(cotag_engine PRIVATE $<TARGET_OBJECTS:${target}>)
    endif()
    if(unit STREQUAL "conduct")
      target_compile_options(${target} PRIVATE ${COTAG_COLD})
    elseif(COTAG_QUICK AND NOT unit STREQUAL "arithmetic" AND NOT target STREQUAL "engine_in_core_corpus")
      # Without optimization, the arithmetic would take longer than its build.
      target_compile_options(${target} PRIVATE -O0)
    endif()
  endif()
  target_sources(${target} PRIVATE ${source})
endforeach()

if(WIN32)
  # There bzlib.h includes them too.
  set_source_files_properties(formats/bytes/decompress.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endif()

# core/base/os/utf8_paths_windows.cpp gives the reason.
if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  set(decode _ZNKSt7codecvtIwciE5do_inERiPKcS3_RS3_PwS5_RS5_)
  target_link_options(cotag_core INTERFACE LINKER:--wrap=${decode},--undefined=__wrap_${decode})
endif()
