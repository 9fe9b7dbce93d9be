file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
add_library(cotag SHARED ${sources})
add_library(cotag::cotag ALIAS cotag)
target_include_directories(cotag
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/bindings/cpp/include>)
target_link_libraries(cotag PRIVATE cotag_engine)
target_link_options(cotag PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
set_source_files_properties(src/context.cpp PROPERTIES COMPILE_DEFINITIONS COTAG_VERSION="${PROJECT_VERSION}")
set_target_properties(cotag PROPERTIES SOVERSION 1 LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
add_dependencies(cotag cotag_plugins)
