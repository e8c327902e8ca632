# Finds what lamc links: LibEdit::LibEdit and GMP::GMP.

# Defines the target NAME::NAME, or says which Debian package is missing.
function(import_library name header library package)
    string(TOUPPER "${name}" prefix)
    find_path(${prefix}_INCLUDE_DIR "${header}")
    find_library(${prefix}_LIBRARY "${library}")
    if(NOT ${prefix}_INCLUDE_DIR OR NOT ${prefix}_LIBRARY)
        message(FATAL_ERROR "lib${library} was not found. On Debian it is in ${package}.")
    endif()
    add_library(${name}::${name} UNKNOWN IMPORTED)
    set_target_properties(${name}::${name} PROPERTIES IMPORTED_LOCATION "${${prefix}_LIBRARY}"
                          INTERFACE_INCLUDE_DIRECTORIES "${${prefix}_INCLUDE_DIR}")
endfunction()

import_library(LibEdit histedit.h edit libedit-dev)
import_library(GMP gmp.h gmp libgmp-dev)
