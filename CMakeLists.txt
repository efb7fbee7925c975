cmake_minimum_required(VERSION 3.18...3.30)
project(polyconv LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)
find_path(GMP_INCLUDE_DIR gmp.h REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS polyconv/kernel/src/*.cpp)
nanobind_add_module(_native NOMINSIZE ${sources})
target_include_directories(_native PRIVATE ${GMP_INCLUDE_DIR})
target_link_libraries(_native PRIVATE ${GMP_LIBRARY} Threads::Threads)
target_compile_options(_native PRIVATE -Wall -Wextra -Wno-psabi)
install(TARGETS _native LIBRARY DESTINATION polyconv/kernel)
