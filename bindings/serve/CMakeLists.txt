file(GLOB sources CONFIGURE_DEPENDS *.cpp os/*.cpp)
cotag_keep_for_this_system(sources)
add_library(cotag_serve STATIC ${sources})
target_include_directories(cotag_serve INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(cotag_serve PUBLIC cotag_label
                      PRIVATE cotag_httplib nlohmann_json::nlohmann_json pugixml::pugixml Threads::Threads)
target_compile_options(cotag_serve PRIVATE ${COTAG_COLD})
