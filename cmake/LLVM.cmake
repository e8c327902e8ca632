# Finds LLVM::Shared, for the LLVM back end.

# LLVM's own CMake package needs a C++ compiler and more libraries; llvm-config needs neither.
find_program(LAMC_LLVM_CONFIG NAMES llvm-config llvm-config-19 llvm-config-14
             DOC "The llvm-config of the LLVM to build against")
if(NOT LAMC_LLVM_CONFIG)
    message(FATAL_ERROR "llvm-config was not found. On Debian it is in llvm-dev. "
                        "Name another with -DLAMC_LLVM_CONFIG=PATH, or do without: -DLAMC_LLVM=OFF.")
endif()

function(ask_llvm_config variable)
    execute_process(COMMAND "${LAMC_LLVM_CONFIG}" ${ARGN} RESULT_VARIABLE status
                    OUTPUT_VARIABLE answer OUTPUT_STRIP_TRAILING_WHITESPACE)
    if(NOT status EQUAL 0)
        list(JOIN ARGN " " question)
        message(FATAL_ERROR "`${LAMC_LLVM_CONFIG} ${question}` failed: ${status}")
    endif()
    set(${variable} "${answer}" PARENT_SCOPE)
endfunction()

ask_llvm_config(llvm_version --version)
ask_llvm_config(llvm_include_dir --includedir)
ask_llvm_config(llvm_library --link-shared --libfiles core)
if(llvm_version VERSION_LESS 14 OR NOT EXISTS "${llvm_include_dir}/llvm-c/Core.h")
    message(FATAL_ERROR "lamc needs LLVM 14 or later with its headers (llvm-dev), and "
                        "${LAMC_LLVM_CONFIG} gives ${llvm_version} in ${llvm_include_dir}.")
endif()
message(STATUS "Using LLVM ${llvm_version}")
if(NOT llvm_version MATCHES "^(14|19)\\.")
    message(WARNING "lamc is tested with LLVM 14 and 19, and not with ${llvm_version}.")
endif()
# On Debian that is a link in the -dev package. The real file needs no run path, and is the one by
# which the .deb finds its dependency.
get_filename_component(llvm_library "${llvm_library}" REALPATH)
add_library(LLVM::Shared SHARED IMPORTED)
set_target_properties(LLVM::Shared PROPERTIES
    IMPORTED_LOCATION "${llvm_library}" INTERFACE_INCLUDE_DIRECTORIES "${llvm_include_dir}")
