# Builds lamc: the archive that compiled programs link, the command, and the LLVM module that the
# command loads. Sources are found by folder, so a new file seldom needs an edit here.
cmake_minimum_required(VERSION 3.18)

# Clang guarantees the runtime's tail calls; under GCC they go through a slower trampoline.
if(NOT DEFINED CMAKE_C_COMPILER AND NOT DEFINED ENV{CC} AND NOT CMAKE_TOOLCHAIN_FILE)
    find_program(CMAKE_C_COMPILER NAMES clang cc gcc)
endif()
set(CMAKE_C_FLAGS_RELEASE "-O2 -DNDEBUG" CACHE STRING "Flags of a release build")

project(lamc VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Compiler from lambda terms to programs that print their normal form")

option(BUILD_TESTING "Build the tests" ON)
option(LAMC_LLVM "Build the LLVM back end" ON)
option(LAMC_POSIX "On Linux too, make only the system calls that other systems have" OFF)
option(LAMC_WERROR "Treat warnings as errors" OFF)
option(LAMC_SANITIZE "Build lamc and the programs that it makes with ASan and UBSan" OFF)

include(GNUInstallDirs)
include(cmake/Flags.cmake)
include(cmake/Embed.cmake)
include(cmake/Dependencies.cmake)

# lamc finds its files relative to itself, and the build tree has the shape of the installed one.
file(RELATIVE_PATH libdir_from_bin
     "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}/lamc")
file(RELATIVE_PATH datadir_from_bin
     "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_DATADIR}/lamc")
set(build_bindir "${PROJECT_BINARY_DIR}/bin")
get_filename_component(build_libdir "${build_bindir}/${libdir_from_bin}" ABSOLUTE)
get_filename_component(build_datadir "${build_bindir}/${datadir_from_bin}" ABSOLUTE)

include_directories("${PROJECT_SOURCE_DIR}")
add_compile_definitions(
    LAMC_VERSION="${PROJECT_VERSION}"
    LAMC_LIBDIR_FROM_BIN="${libdir_from_bin}"
    LAMC_DATADIR_FROM_BIN="${datadir_from_bin}"
    LAMC_PROGRAM_FLAGS="${LAMC_PROGRAM_FLAGS}")

# What a compiled program links. It has the passes and the native emitter for the sake of the JIT.
file(GLOB_RECURSE runtime_files CONFIGURE_DEPENDS base/*.[ch] frontend/*.[ch] runtime/*.[ch]
     codegen/lower/*.[ch] codegen/emit/native/*.[ch] jit/*.[ch] driver/*.[ch])
list(FILTER runtime_files EXCLUDE REGEX "/(base/os/tool|base/os/iso|driver/small)/[^/]*$")
list(APPEND runtime_files "${PROJECT_SOURCE_DIR}/codegen/native.h"
     "${PROJECT_SOURCE_DIR}/codegen/lowering.h" "${PROJECT_SOURCE_DIR}/codegen/profile.h")
set(runtime_sources ${runtime_files})
set(runtime_headers ${runtime_files})
list(FILTER runtime_sources INCLUDE REGEX "\\.c$")
list(FILTER runtime_headers INCLUDE REGEX "\\.h$")

# What a program with --runtime small links: the machine, a printer, and the little that they need.
file(GLOB small_sources CONFIGURE_DEPENDS runtime/*.c runtime/heap/*.c)
list(FILTER small_sources EXCLUDE REGEX "/(input|verify)\\.c$")
file(GLOB small_extras CONFIGURE_DEPENDS
     driver/small/*.c driver/stats.c base/os/iso/*.c base/arena.c base/array.c base/budget.c
     base/names.c base/sorted_set.c frontend/free_variables.c frontend/unpack.c
     frontend/print/namer.c
     frontend/print/sink.c frontend/print/term_writer.c frontend/print/word_writer.c)
list(APPEND small_sources ${small_extras})

file(GLOB_RECURSE reference_sources CONFIGURE_DEPENDS reference/*.c)
file(GLOB_RECURSE reference_assets CONFIGURE_DEPENDS reference/*.html reference/*.css reference/*.js)
file(GLOB tool_sources CONFIGURE_DEPENDS base/os/tool/*.c)
file(GLOB_RECURSE codegen_sources CONFIGURE_DEPENDS codegen/*.c)
file(GLOB llvm_sources CONFIGURE_DEPENDS codegen/emit/llvm/*.c)
list(REMOVE_ITEM codegen_sources ${llvm_sources} ${runtime_sources})
file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS cli/*.c)
list(FILTER cli_sources EXCLUDE REGEX "/main\\.c$")
file(GLOB_RECURSE summary_sources CONFIGURE_DEPENDS summary/*.c)
file(GLOB lam_libraries CONFIGURE_DEPENDS lib/*.lam)
lamc_embed_now(runtime_sources prelude_text "${PROJECT_SOURCE_DIR}/lib/prelude.lam")

# Only base/os/ sees more of the C library than ISO C has.
file(GLOB_RECURSE os_sources CONFIGURE_DEPENDS base/os/*.c)
list(FILTER os_sources EXCLUDE REGEX "/iso/[^/]*$")
if(LAMC_POSIX) # without _GNU_SOURCE, glibc hides most of what only Linux has
    set(os_definitions LAMC_POSIX _XOPEN_SOURCE=700 _DEFAULT_SOURCE)
else()
    set(os_definitions _GNU_SOURCE)
endif()
set_source_files_properties(${os_sources} PROPERTIES COMPILE_DEFINITIONS "${os_definitions}")

# Function sections let the linker drop what it does not call.
add_library(lamc-runtime STATIC ${runtime_sources})
add_library(lamc-runtime-small STATIC ${small_sources})
foreach(runtime IN ITEMS lamc-runtime lamc-runtime-small)
    target_compile_options(${runtime} PRIVATE -ffunction-sections -fdata-sections)
    set_target_properties(${runtime} PROPERTIES
        POSITION_INDEPENDENT_CODE ON ARCHIVE_OUTPUT_DIRECTORY "${build_libdir}")
endforeach()
if(LAMC_SANITIZE) # AddressSanitizer writes a shadow of each block that is freed
    target_compile_definitions(lamc-runtime-small PRIVATE LAMC_MAX_MEMORY=0x10000000)
endif()

# The system calls that only the command needs.
add_library(lamc-tool STATIC ${tool_sources})
target_link_libraries(lamc-tool PUBLIC lamc-runtime ${CMAKE_DL_LIBS})

# reference/trace/page.html becomes the array page_html, and so on.
add_library(lamc-reference STATIC ${reference_sources})
target_link_libraries(lamc-reference PUBLIC lamc-tool m)
foreach(asset IN LISTS reference_assets)
    get_filename_component(name "${asset}" NAME)
    string(MAKE_C_IDENTIFIER "${name}" name)
    lamc_embed(lamc-reference ${name} "${asset}")
endforeach()

add_library(lamc-codegen STATIC ${codegen_sources})
target_link_libraries(lamc-codegen PUBLIC lamc-tool)
target_compile_definitions(lamc-codegen PRIVATE LAMC_HAS_LLVM=$<BOOL:${LAMC_LLVM}>)
lamc_embed_unit(lamc-codegen runtime_abi_text FILES "${PROJECT_SOURCE_DIR}/runtime/abi.h")
list(FILTER runtime_sources EXCLUDE REGEX "/old_objects\\.c$")
lamc_embed_unit(lamc-codegen runtime_full_text AFTER runtime/abi.h
                FILES ${runtime_sources} DEPENDS ${runtime_headers})
set(small_fused ${small_sources})
set(small_stepwise ${small_sources})
list(FILTER small_fused EXCLUDE REGEX "/(stepwise_mode|free_variables|sorted_set)\\.c$")
list(FILTER small_stepwise EXCLUDE REGEX "/(fused_mode|environment|backtrack)\\.c$")
foreach(mode IN ITEMS fused stepwise)
    lamc_embed_unit(lamc-codegen runtime_small_${mode}_text AFTER runtime/abi.h
                    FILES ${small_${mode}} DEPENDS ${runtime_headers} driver/small/small_report.h)
endforeach()

add_library(lamc-cli STATIC ${cli_sources} ${summary_sources})
target_link_libraries(lamc-cli PUBLIC lamc-codegen lamc-reference LibEdit::LibEdit GMP::GMP)

# The LLVM module calls back into lamc, which therefore exports its functions.
add_executable(lamc cli/main.c)
add_dependencies(lamc lamc-runtime-small)
target_link_libraries(lamc PRIVATE lamc-cli)
set_target_properties(lamc PROPERTIES ENABLE_EXPORTS ON RUNTIME_OUTPUT_DIRECTORY "${build_bindir}")

# Loading libLLVM is slow, so it is behind a module that lamc opens only when it needs it.
if(LAMC_LLVM)
    include(cmake/LLVM.cmake)
    add_library(lamc-llvm MODULE ${llvm_sources})
    add_dependencies(lamc lamc-llvm)
    target_link_libraries(lamc-llvm PRIVATE LLVM::Shared)
    set_target_properties(lamc-llvm PROPERTIES
        PREFIX "" LIBRARY_OUTPUT_DIRECTORY "${build_libdir}" INSTALL_RPATH_USE_LINK_PATH ON)
endif()

file(MAKE_DIRECTORY "${build_datadir}")
foreach(library IN LISTS lam_libraries)
    configure_file("${library}" "${build_datadir}" COPYONLY)
endforeach()

include(cmake/Package.cmake)

if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
endif()
