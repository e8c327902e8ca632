# What find_package(lamc) gives: the targets lamc::lamc, lamc::runtime and lamc::runtime-small, and
#
#   lamc_add_executable(NAME FILE [OPTIONS OPTION...] [DEPENDS FILE...])
#
# which makes FILE an ordinary executable target. OPTIONS go to lamc. DEPENDS names the files that
# FILE imports, so that a change in one rebuilds the program. lamc is given the project's C
# compiler, or its C++ compiler if it has only that; `OPTIONS --cc clang` names another.

include("${CMAKE_CURRENT_LIST_DIR}/lamc-targets.cmake")

# A language cannot be enabled from inside a function.
if(NOT CMAKE_C_COMPILER_LOADED AND NOT DEFINED CMAKE_CURRENT_FUNCTION)
    enable_language(C)
endif()

function(lamc_add_executable name file)
    cmake_parse_arguments(PARSE_ARGV 2 lamc "" "" "OPTIONS;DEPENDS")
    if(lamc_UNPARSED_ARGUMENTS)
        message(FATAL_ERROR "lamc_add_executable takes one file, then OPTIONS or DEPENDS, "
                            "and was given: ${lamc_UNPARSED_ARGUMENTS}")
    endif()
    if(CMAKE_C_COMPILER_LOADED)
        set(language C)
    elseif(CMAKE_CXX_COMPILER_LOADED)
        set(language CXX)
    else()
        message(FATAL_ERROR "lamc_add_executable needs C or CXX among the project's languages.")
    endif()
    string(REGEX REPLACE "[ \t'\"\\]" "\\\\\\0" compiler "${CMAKE_${language}_COMPILER}")
    string(STRIP "${compiler} ${CMAKE_${language}_COMPILER_ARG1}" compiler)
    if(language STREQUAL "CXX")
        string(APPEND compiler " -x c")
    endif()

    get_filename_component(source "${file}" ABSOLUTE)
    set(object "${CMAKE_CURRENT_BINARY_DIR}/${name}.lam.o")
    add_custom_command(OUTPUT "${object}"
        COMMAND lamc::lamc --cc "${compiler}" ${lamc_OPTIONS} --emit obj "${source}" -o "${object}"
        DEPENDS lamc::lamc "${source}" ${lamc_DEPENDS} VERBATIM)
    add_executable(${name} "${object}")
    if(";${lamc_OPTIONS};" MATCHES ";--runtime[;=]small;")
        target_link_libraries(${name} PRIVATE lamc::runtime-small)
    else()
        target_link_libraries(${name} PRIVATE lamc::runtime)
    endif()
    set_target_properties(${name} PROPERTIES LINKER_LANGUAGE ${language})
endfunction()
