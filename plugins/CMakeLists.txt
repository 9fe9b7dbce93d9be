add_library(cotag_sdk INTERFACE)
add_library(cotag::sdk ALIAS cotag_sdk)
target_include_directories(cotag_sdk INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/sdk/include>)

add_library(cotag_kernels STATIC sdk/kernels/rows.cpp)
set_target_properties(cotag_kernels PROPERTIES UNITY_BUILD OFF)
# Highway includes a kernel's source again for each target, by its path from the root.
target_include_directories(cotag_kernels PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(cotag_kernels PUBLIC hwy::hwy)

# Each folder or .cpp file under taggers/ and selectors/ is one library.
add_custom_target(cotag_plugins)
file(GLOB entries CONFIGURE_DEPENDS LIST_DIRECTORIES true taggers/* selectors/*)
foreach(entry IN LISTS entries)
  file(GLOB sources CONFIGURE_DEPENDS ${entry}/*.cpp)
  if(entry MATCHES "\\.cpp$")
    set(sources ${entry})
  endif()
  if(NOT sources)
    continue()
  endif()
  cmake_path(GET entry STEM name)
  cotag_add_plugin(plugin_${name} ${sources})
  target_link_libraries(plugin_${name} PRIVATE cotag_kernels cereal::cereal)
  set_target_properties(plugin_${name} PROPERTIES
    OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/${COTAG_PLUGIN_FOLDER})
  add_dependencies(cotag_plugins plugin_${name})
  set_property(GLOBAL APPEND PROPERTY COTAG_BUNDLED_PLUGINS plugin_${name})
endforeach()
