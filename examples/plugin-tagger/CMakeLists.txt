cmake_minimum_required(VERSION 3.20)
project(suffix LANGUAGES C)

find_package(cotag 1 REQUIRED)
cotag_add_plugin(suffix suffix.c)
