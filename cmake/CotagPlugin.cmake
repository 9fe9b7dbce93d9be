# cotag_add_plugin(TARGET SOURCE...) builds TARGET.so, which exports cotag_plugin_entry and nothing else.
function(cotag_add_plugin target)
  add_library(${target} MODULE ${ARGN})
  set(exports ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/plugin.map)
  target_link_libraries(${target} PRIVATE cotag::sdk)
  target_link_options(${target} PRIVATE LINKER:--version-script=${exports})
  set_target_properties(${target} PROPERTIES
    PREFIX "" LINK_DEPENDS ${exports} C_VISIBILITY_PRESET hidden CXX_VISIBILITY_PRESET hidden)
  # The SDK's helpers are C++20.
  if(CMAKE_CXX_COMPILER_LOADED)
    target_compile_features(${target} PRIVATE cxx_std_20)
  endif()
endfunction()
