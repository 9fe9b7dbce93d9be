file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(cotag_engine STATIC ${sources})
target_include_directories(cotag_engine PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(cotag_engine
  PUBLIC cotag::sdk fmt::fmt nlohmann_json::nlohmann_json cereal::cereal tsl::robin_map Threads::Threads
  PRIVATE Boost::filesystem Eigen3::Eigen ICU::uc ICU::data cotag_kernels PkgConfig::xxhash
          BZip2::BZip2 PkgConfig::compression ${CMAKE_DL_LIBS})
set_source_files_properties(host/registry.cpp PROPERTIES COMPILE_DEFINITIONS COTAG_PLUGIN_FOLDER="${COTAG_PLUGIN_FOLDER}")
