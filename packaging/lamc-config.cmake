# What find_package(lamc) gives: the targets lamc::lamc and lamc::runtime, and
#
#   lamc_add_executable(NAME FILE [OPTIONS OPTION...] [DEPENDS FILE...])
#
# which makes FILE an ordinary executable target. OPTIONS go to lamc. DEPENDS names the files that
# FILE imports, so that a change in one rebuilds the program.

include("${CMAKE_CURRENT_LIST_DIR}/lamc-targets.cmake")
enable_language(C)

function(lamc_add_executable name file)
    cmake_parse_arguments(PARSE_ARGV 2 lamc "" "" "OPTIONS;DEPENDS")
    if(lamc_UNPARSED_ARGUMENTS)
        message(FATAL_ERROR "lamc_add_executable takes one file, then OPTIONS or DEPENDS, "
                            "and was given: ${lamc_UNPARSED_ARGUMENTS}")
    endif()
    get_filename_component(source "${file}" ABSOLUTE)
    set(object "${CMAKE_CURRENT_BINARY_DIR}/${name}.lam.o")
    add_custom_command(OUTPUT "${object}"
        COMMAND lamc::lamc ${lamc_OPTIONS} --emit obj "${source}" -o "${object}"
        DEPENDS lamc::lamc "${source}" ${lamc_DEPENDS} VERBATIM)
    add_executable(${name} "${object}")
    target_link_libraries(${name} PRIVATE lamc::runtime)
    set_target_properties(${name} PROPERTIES LINKER_LANGUAGE C)
endfunction()
