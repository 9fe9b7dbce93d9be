# find_package(cotag) gives cotag::cotag (the C API and its C++ wrapper), cotag::tag (the part that only
# tags), cotag::sdk and cotag_add_plugin.
include(${CMAKE_CURRENT_LIST_DIR}/cotagTargets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/CotagPlugin.cmake)
