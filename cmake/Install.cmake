# What `cmake --install` and CPack lay out. Every path between the parts is relative, so the prefix can move.
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/cotag)
set(generated ${PROJECT_BINARY_DIR}/share)

file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
if(APPLE)
  set_property(TARGET cotag_cli APPEND PROPERTY INSTALL_RPATH @loader_path/${bin_to_lib})
else()
  set_property(TARGET cotag_cli APPEND PROPERTY INSTALL_RPATH $ORIGIN/${bin_to_lib})
endif()
set_target_properties(cotag_sdk PROPERTIES EXPORT_NAME sdk)
get_property(plugins GLOBAL PROPERTY COTAG_BUNDLED_PLUGINS)
# A wheel cannot hold a symbolic link.
if(SKBUILD)
  set(namelink NAMELINK_SKIP)
endif()

install(TARGETS cotag_cli)
install(TARGETS cotag cotag_sdk EXPORT cotag LIBRARY ${namelink} INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS ${plugins} LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/${COTAG_PLUGIN_FOLDER})
install(DIRECTORY capi/include/ bindings/cpp/include/ plugins/sdk/include/ TYPE INCLUDE)

write_basic_package_version_file(${generated}/cotagConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT cotag FILE cotagTargets.cmake NAMESPACE cotag:: DESTINATION ${package_folder})
install(FILES cmake/cotagConfig.cmake ${generated}/cotagConfigVersion.cmake cmake/CotagPlugin.cmake cmake/plugin.map
        DESTINATION ${package_folder})

if(SKBUILD)
  if(NOT WIN32)
    set_property(TARGET cotag_command_line APPEND PROPERTY INSTALL_RPATH $<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>)
    install(TARGETS cotag_command_line LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
  endif()
  return()
endif()

install(TARGETS cotag_tag EXPORT cotag INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
file(RELATIVE_PATH pkgconfig_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
foreach(library cotag cotag-tag)
  configure_file(cmake/cotag.pc.in ${generated}/${library}.pc @ONLY)
  install(FILES ${generated}/${library}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()

if(WIN32)
  return()
endif()

# The program prints these from its own option tables.
function(install_printed flag name destination)
  install(CODE "execute_process(COMMAND [[$<TARGET_FILE:cotag_cli>]] ${flag}
                                OUTPUT_FILE [[${generated}/${name}]] COMMAND_ERROR_IS_FATAL ANY)")
  install(FILES ${generated}/${name} DESTINATION ${destination})
endfunction()
install_printed(--man cotag.1 ${CMAKE_INSTALL_MANDIR}/man1)
install_printed(--completion cotag ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES LICENSE LICENSE-THIRD-PARTY TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "the cotag authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "The command line, the library, its headers and the bundled plugins.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libcereal-dev")
include(CPack)
