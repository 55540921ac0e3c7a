# The tests in test/optional/ need ns-3 modules that the library does not link. Each is built only
# where all of its modules exist.

# Set RESULT to the libraries of the ns-3 modules named after it, or to nothing unless all exist.
function(coded_broadcast_find_modules result)
  set(${result} "" PARENT_SCOPE)
  set(libraries "")
  foreach(module ${ARGN})
    if(module IN_LIST ns3-all-enabled-modules)
      # A tree makes its own modules' targets after those of contrib/, but has their names ready.
      list(APPEND libraries ${lib${module}})
    elseif(TARGET ns3::${module})
      list(APPEND libraries ns3::${module})
    elseif(TARGET ns3::lib${module}) # as installed before ns-3.43
      list(APPEND libraries ns3::lib${module})
    else()
      return()
    endif()
  endforeach()
  set(${result} ${libraries} PARENT_SCOPE)
endfunction()

# Link TARGET to the ns-3 modules named after RESULT. Set RESULT to whether they all exist.
function(coded_broadcast_link_modules target result)
  coded_broadcast_find_modules(libraries ${ARGN})
  # Not target_link_libraries(), whose two signatures cannot be mixed with ns-3's calls.
  set_property(TARGET ${target} APPEND PROPERTY LINK_LIBRARIES ${libraries})
  set(${result} "${libraries}" PARENT_SCOPE)
endfunction()

# Add test/optional/NAME-test.cc to TARGET, if the ns-3 modules named after NAME exist.
function(coded_broadcast_add_optional_test target name)
  coded_broadcast_link_modules(${target} linked ${ARGN})
  if(linked)
    target_sources(${target} PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}/test/optional/${name}-test.cc")
  else()
    message(STATUS "coded-broadcast: the ${name} tests are skipped, since they need: ${ARGN}")
  endif()
endfunction()

function(coded_broadcast_add_optional_tests target)
  # These come with the internet module, but a linker may still want them named.
  coded_broadcast_link_modules(${target} linked bridge traffic-control)
  coded_broadcast_add_optional_test(${target} fd-net-device fd-net-device)
  coded_broadcast_add_optional_test(${target} lte lte)
  coded_broadcast_add_optional_test(${target} mesh mesh)
  coded_broadcast_add_optional_test(${target} routing aodv olsr)
  coded_broadcast_add_optional_test(${target} sixlowpan lr-wpan sixlowpan)
  coded_broadcast_add_optional_test(${target} spectrum spectrum)
  coded_broadcast_add_optional_test(${target} uan uan)
  coded_broadcast_add_optional_test(${target} wave wave)
endfunction()
