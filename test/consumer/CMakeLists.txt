# A project of its own that uses the installed module.
cmake_minimum_required(VERSION 3.13)
project(consumer LANGUAGES CXX)

find_package(coded-broadcast 1.0 REQUIRED)
add_executable(consumer ../../examples/coded-broadcast-minimal.cc)
target_link_libraries(consumer PRIVATE ns3::coded-broadcast)
