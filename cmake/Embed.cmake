# Puts text files into a target as C strings, at build time.

# lamc_embed(TARGET NAME FILE...) defines `const char NAME[]`: the files in a row, then a NUL.
function(lamc_embed target name)
    set(output "${PROJECT_BINARY_DIR}/embedded/${name}.c")
    set(script "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/WriteArray.cmake")
    add_custom_command(OUTPUT "${output}"
        COMMAND "${CMAKE_COMMAND}" "-DNAME=${name}" "-DFILES=${ARGN}" "-DOUTPUT=${output}"
                -P "${script}"
        DEPENDS ${ARGN} "${script}" WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}" VERBATIM)
    target_sources(${target} PRIVATE "${output}")
endfunction()

# lamc_embed_now(LIST NAME FILE) does the same while configuring, and adds the C file to a list of
# sources, which targets in any folder can then share.
function(lamc_embed_now list NAME FILES)
    set(OUTPUT "${PROJECT_BINARY_DIR}/embedded/${NAME}.c")
    set(script "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/WriteArray.cmake")
    if("${FILES}" IS_NEWER_THAN "${OUTPUT}" OR "${script}" IS_NEWER_THAN "${OUTPUT}")
        include("${script}")
    endif()
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${FILES}")
    set(${list} ${${list}} "${OUTPUT}" PARENT_SCOPE)
endfunction()

# lamc_embed_unit(TARGET NAME [AFTER HEADER] FILES FILE... [DEPENDS FILE...]) embeds C files as one
# translation unit, each after the project's headers that it includes.
function(lamc_embed_unit target name)
    cmake_parse_arguments(unit "" AFTER "FILES;DEPENDS" ${ARGN})
    set(output "${PROJECT_BINARY_DIR}/embedded/${name}.txt")
    set(script "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/WriteUnit.cmake")
    add_custom_command(OUTPUT "${output}"
        COMMAND "${CMAKE_COMMAND}" "-DROOT=${PROJECT_SOURCE_DIR}" "-DAFTER=${unit_AFTER}"
                "-DVERSION=${PROJECT_VERSION}" "-DFILES=${unit_FILES}" "-DOUTPUT=${output}"
                -P "${script}"
        DEPENDS ${unit_FILES} ${unit_DEPENDS} "${script}" VERBATIM)
    lamc_embed(${target} ${name} "${output}")
endfunction()
