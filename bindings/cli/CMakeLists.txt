file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(cotag_cli ${sources})
target_link_libraries(cotag_cli PRIVATE cotag::cotag cotag_label Boost::program_options nlohmann_json::nlohmann_json)
set_target_properties(cotag_cli PROPERTIES OUTPUT_NAME cotag)
