# Settings for a build by pip, against the ns3 package from PyPI: see pyproject.toml. Everything is
# installed inside the Python package coded_broadcast, which lies beside the package ns3.

find_package(Python REQUIRED COMPONENTS Interpreter)
execute_process(
  COMMAND "${Python_EXECUTABLE}" -c
          "from importlib.metadata import distribution; print(distribution('ns3').locate_file('ns3'))"
  OUTPUT_VARIABLE ns3_package OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
file(GLOB ns3_core "${ns3_package}/lib64/libns3*-core.so")
if(NOT ns3_package OR NOT ns3_core)
  message(FATAL_ERROR "The ns3 package is missing: let pip build with its isolated environment")
endif()
set(CODED_BROADCAST_NS3_CORE "${ns3_core}" CACHE STRING "" FORCE)

set(CMAKE_INSTALL_LIBDIR lib)
set(CMAKE_INSTALL_RPATH "$ORIGIN/../../ns3/lib64")

# Python reads the public headers when it imports the package, so they get their part of Boost.
# Call this after the rule that installs them.
function(coded_broadcast_install_boost)
  install(CODE "
    execute_process(
      COMMAND \"${Python_EXECUTABLE}\" \"${PROJECT_SOURCE_DIR}/python/building/bundle_boost.py\"
              \"${CMAKE_CXX_COMPILER}\" \"${CODED_BROADCAST_BOOST}\"
              \"\${CMAKE_INSTALL_PREFIX}/include\"
      COMMAND_ERROR_IS_FATAL ANY)")
endfunction()
