# Describes the ns-3 in PyPI's ns3 wheel, unpacked at NS3_WHEEL. The wheel's own CMake files name
# libraries and folders of the machine that built it.
file(GLOB core "${NS3_WHEEL}/ns3/lib64/libns3.*-core.so")
string(REGEX REPLACE ".*libns(3[.0-9]+)-core.so" "\\1" ns3_VERSION "${core}")
foreach(module core network internet wifi mobility csma point-to-point)
  add_library(ns3::${module} SHARED IMPORTED)
  set_target_properties(
    ns3::${module} PROPERTIES
    IMPORTED_LOCATION "${NS3_WHEEL}/ns3/lib64/libns${ns3_VERSION}-${module}.so"
    INTERFACE_INCLUDE_DIRECTORIES "${NS3_WHEEL}/ns3/include")
endforeach()
