cmake_minimum_required(VERSION 3.20)
project(grow LANGUAGES C)

find_package(cotag 1 REQUIRED)
add_executable(grow grow.c)
target_compile_features(grow PRIVATE c_std_99)
target_link_libraries(grow PRIVATE cotag::cotag)
