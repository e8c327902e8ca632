# The folders mirror the source's. In them every .c file is a TAP program and every .t file a TAP
# script, which CTest runs. Every fuzz/*.c is a libFuzzer target, built by `--target fuzzers`.

add_compile_definitions(_GNU_SOURCE)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
file(GLOB unit_sources CONFIGURE_DEPENDS */*.c)
file(GLOB fuzz_sources CONFIGURE_DEPENDS fuzz/*.c)
list(REMOVE_ITEM unit_sources ${support_sources} ${fuzz_sources})
file(GLOB scripts CONFIGURE_DEPENDS */*.t)

# Tests run in the root of the source tree. Each exits 0 only if it printed a plan and all passed.
function(add_tap_test name command)
    add_test(NAME ${name} COMMAND ${command} WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
    set_tests_properties(${name} PROPERTIES
        ENVIRONMENT "LAMC=${build_bindir}/lamc" SKIP_REGULAR_EXPRESSION "^1\\.\\.0 # SKIP")
endfunction()

add_library(lamc-test-support STATIC ${support_sources})
target_link_libraries(lamc-test-support PUBLIC lamc-cli)

foreach(source IN LISTS unit_sources)
    get_filename_component(name "${source}" NAME_WE)
    add_executable(unit-${name} "${source}")
    target_link_libraries(unit-${name} PRIVATE lamc-test-support)
    set_target_properties(unit-${name} PROPERTIES
        OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/unit")
    add_tap_test(unit/${name} unit-${name})

    # A test that defines __wrap_f gets the libraries' calls of f, and the real one as __real_f.
    file(READ "${source}" text)
    string(REGEX MATCHALL "__wrap_[A-Za-z0-9_]+" wrapped "${text}")
    list(TRANSFORM wrapped REPLACE "^__wrap_" "-Wl,--wrap=")
    target_link_options(unit-${name} PRIVATE ${wrapped})
    if(wrapped)
        set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${source}")
    endif()
endforeach()

foreach(script IN LISTS scripts)
    get_filename_component(name "${script}" NAME_WE)
    add_tap_test(${name} "${script}")
endforeach()

if(CMAKE_C_COMPILER_ID MATCHES "Clang")
    # The fuzzers have their own copy of the libraries, with coverage probes.
    add_library(lamc-fuzzed STATIC EXCLUDE_FROM_ALL
        ${runtime_sources} ${tool_sources} ${reference_sources} ${support_sources})
    target_compile_options(lamc-fuzzed PUBLIC
        ${sanitizer_flags} -fsanitize=fuzzer-no-link -g -O1 -UNDEBUG)
    target_link_options(lamc-fuzzed PUBLIC ${sanitizer_flags} -fsanitize=fuzzer)

    add_custom_target(fuzzers)
    foreach(source IN LISTS fuzz_sources)
        get_filename_component(name "${source}" NAME_WE)
        add_executable(fuzz-${name} EXCLUDE_FROM_ALL "${source}")
        target_link_libraries(fuzz-${name} PRIVATE lamc-fuzzed)
        set_target_properties(fuzz-${name} PROPERTIES
            OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/fuzz")
        add_dependencies(fuzzers fuzz-${name})
    endforeach()
endif()
