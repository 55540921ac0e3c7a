# find_package(coded-broadcast) gives the target ns3::coded-broadcast.
include(CMakeFindDependencyMacro)
find_dependency(ns3)
include("${CMAKE_CURRENT_LIST_DIR}/coded-broadcast-targets.cmake")
