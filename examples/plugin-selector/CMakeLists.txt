cmake_minimum_required(VERSION 3.20)
project(novelty LANGUAGES CXX)

find_package(cotag 1 REQUIRED)
cotag_add_plugin(novelty novelty.cpp)
