# A script for lamc_embed_unit: writes FILES to OUTPUT as one translation unit. Each file comes
# once, after the files under ROOT that it includes, and loses those #include lines and its include
# guard. The header in AFTER is taken to come before the unit, and is left out.
cmake_minimum_required(VERSION 3.18)

set(project_include "\n#include \"([^\"]+)\"[^\n]*")

function(append_file name)
    get_property(done GLOBAL PROPERTY "appended ${name}")
    if(done)
        return()
    endif()
    set_property(GLOBAL PROPERTY "appended ${name}" TRUE)

    file(READ "${ROOT}/${name}" text)
    string(REGEX MATCHALL "\n#include \"[^\"]+\"" lines "${text}")
    foreach(line IN LISTS lines)
        string(REGEX REPLACE "${project_include}" "\\1" header "${line}")
        append_file("${header}")
    endforeach()
    string(REGEX REPLACE "${project_include}" "" text "${text}")
    if(text MATCHES "\n#ifndef LAMC_[A-Z0-9_]+_H\n")
        string(REGEX REPLACE "\n#ifndef LAMC_[A-Z0-9_]+_H\n[^\n]*" "" text "${text}")
        string(REGEX REPLACE "\n+#endif\n$" "\n" text "${text}")
    endif()
    string(REGEX REPLACE "\n\n\n+" "\n\n" text "${text}")
    string(REPLACE LAMC_VERSION "\"${VERSION}\"" text "${text}")
    # Where the build folder is must not show.
    string(REGEX REPLACE "^.*/embedded/" "embedded/" title "${name}")
    file(APPEND "${OUTPUT}" "/* ======== ${title} ======== */\n${text}\n")
endfunction()

file(WRITE "${OUTPUT}" "")
set_property(GLOBAL PROPERTY "appended ${AFTER}" TRUE)
foreach(file IN LISTS FILES)
    file(RELATIVE_PATH name "${ROOT}" "${file}")
    append_file("${name}")
endforeach()
