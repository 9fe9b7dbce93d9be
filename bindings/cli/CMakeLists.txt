file(GLOB sources CONFIGURE_DEPENDS *.cpp os/*.cpp)
cotag_keep_for_this_system(sources)
add_library(cotag_program OBJECT ${sources})
target_link_libraries(cotag_program PUBLIC cotag_serve Boost::program_options nlohmann_json::nlohmann_json)
target_compile_options(cotag_program PRIVATE ${COTAG_COLD})
add_executable(cotag_cli entries/main.cpp)
target_link_libraries(cotag_cli PRIVATE cotag_program)
set_target_properties(cotag_cli PROPERTIES OUTPUT_NAME cotag)

if(NOT WIN32)
  target_link_libraries(cotag_cli PRIVATE cotag::cotag)
  add_library(cotag_command_line MODULE entries/module.cpp)
  target_link_libraries(cotag_command_line PRIVATE cotag_program cotag::cotag)
  set_target_properties(cotag_command_line PROPERTIES PREFIX "" SUFFIX .so)
  add_dependencies(cotag_cli cotag_command_line)
  return()
endif()

enable_language(RC)
target_sources(cotag_cli PRIVATE os/windows.rc)
set_source_files_properties(os/windows.rc PROPERTIES OBJECT_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/os/windows.manifest)

# An import library that loads the DLL at the first call. os/process_windows.cpp gives the reason.
set(late_imports ${CMAKE_CURRENT_BINARY_DIR}/libcotag_late.a)
add_custom_command(OUTPUT ${late_imports} DEPENDS cotag VERBATIM
  COMMAND ${CMAKE_DLLTOOL} --input-def ${PROJECT_BINARY_DIR}/capi/cotag.def --dllname $<TARGET_FILE_NAME:cotag>
          --output-delaylib ${late_imports})
target_sources(cotag_cli PRIVATE ${late_imports})
# It must come after the server, which calls the library too.
target_link_libraries(cotag_label INTERFACE ${late_imports} delayimp)
