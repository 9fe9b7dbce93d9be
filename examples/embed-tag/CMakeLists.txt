cmake_minimum_required(VERSION 3.20)
project(annotate LANGUAGES C)

find_package(cotag 1 REQUIRED)
add_executable(annotate annotate.c)
target_compile_features(annotate PRIVATE c_std_99)
target_link_libraries(annotate PRIVATE cotag::tag)
