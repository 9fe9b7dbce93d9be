# libcotag-tag is src/tagging on the engine's core. libcotag has those very objects, and all the rest.
file(GLOB tagging CONFIGURE_DEPENDS src/tagging/*.cpp)
add_library(capi_tagging OBJECT ${tagging})
target_include_directories(capi_tagging PRIVATE include)
target_link_libraries(capi_tagging PRIVATE cotag_engine_headers)
target_compile_definitions(capi_tagging PRIVATE COTAG_VERSION="${PROJECT_VERSION}" COTAG_BUILDING_LIBRARY)
target_compile_options(capi_tagging PRIVATE ${COTAG_COLD})

file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
add_library(cotag SHARED ${sources})
add_library(cotag::cotag ALIAS cotag)
target_link_libraries(cotag PRIVATE cotag_engine)
target_compile_options(cotag PRIVATE ${COTAG_COLD})

add_library(cotag_tag SHARED)
add_library(cotag::tag ALIAS cotag_tag)
target_link_libraries(cotag_tag PRIVATE cotag_core)
set_target_properties(cotag_tag PROPERTIES OUTPUT_NAME cotag-tag EXPORT_NAME tag)

foreach(library cotag cotag_tag)
  target_sources(${library} PRIVATE $<TARGET_OBJECTS:capi_tagging>)
  target_include_directories(${library}
    PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
    INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/bindings/cpp/include>)
  set_target_properties(${library} PROPERTIES SOVERSION 1 DEFINE_SYMBOL COTAG_BUILDING_LIBRARY)
  add_dependencies(${library} cotag_plugins)

  # Only the C API is exported.
  if(WIN32)
    target_link_options(${library} PRIVATE LINKER:--output-def,${CMAKE_CURRENT_BINARY_DIR}/${library}.def)
  elseif(APPLE)
    target_link_options(${library} PRIVATE LINKER:-exported_symbol,_cotag_*)
  else()
    target_link_options(${library} PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
    set_target_properties(${library} PROPERTIES LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
  endif()
endforeach()
# The core must need nothing above it. A sanitizer's runtime comes with the program.
if(LINUX AND NOT COTAG_SANITIZE)
  target_link_options(cotag_tag PRIVATE LINKER:--no-undefined)
endif()

add_library(cotag_api_headers INTERFACE)
target_include_directories(cotag_api_headers INTERFACE $<TARGET_PROPERTY:cotag,INTERFACE_INCLUDE_DIRECTORIES>)
