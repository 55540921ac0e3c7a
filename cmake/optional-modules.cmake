# The tests in test/optional/ need ns-3 modules that the library does not link. Each is built only
# where all of its modules exist.

# Add test/optional/NAME-test.cc to TARGET, if the ns-3 modules named after NAME exist.
function(coded_broadcast_add_optional_test target name)
  set(libraries "")
  foreach(module ${ARGN})
    # A module's target has had several names, in a tree and in an installed ns-3.
    set(found "")
    foreach(candidate ns3::${module} ns3::lib${module} ${module} lib${module})
      if(NOT found AND TARGET ${candidate})
        set(found ${candidate})
      endif()
    endforeach()
    if(NOT found)
      message(STATUS "coded-broadcast: the ${name} tests are skipped, since ns-3 has no ${module}")
      return()
    endif()
    list(APPEND libraries ${found})
  endforeach()
  target_sources(${target} PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}/test/optional/${name}-test.cc")
  # Not target_link_libraries(), whose two signatures cannot be mixed with ns-3's calls.
  set_property(TARGET ${target} APPEND PROPERTY LINK_LIBRARIES ${libraries})
endfunction()

function(coded_broadcast_add_optional_tests target)
  coded_broadcast_add_optional_test(${target} lte lte)
  coded_broadcast_add_optional_test(${target} mesh mesh)
  coded_broadcast_add_optional_test(${target} routing aodv olsr)
  coded_broadcast_add_optional_test(${target} sixlowpan lr-wpan sixlowpan)
  coded_broadcast_add_optional_test(${target} uan uan)
endfunction()
