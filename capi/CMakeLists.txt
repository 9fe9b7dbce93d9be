file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
add_library(cotag SHARED ${sources})
add_library(cotag::cotag ALIAS cotag)
target_include_directories(cotag
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/bindings/cpp/include>)
target_link_libraries(cotag PRIVATE cotag_engine)
target_link_options(cotag PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_compile_definitions(cotag PRIVATE COTAG_VERSION="${PROJECT_VERSION}")
target_compile_options(cotag PRIVATE $<$<BOOL:${COTAG_QUICK}>:-O0>)
set_target_properties(cotag PROPERTIES SOVERSION 1 LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
add_dependencies(cotag cotag_plugins)
