# Builds the playground, index.html. scripts/playground runs this; lamc's own build does not.
cmake_minimum_required(VERSION 3.18)

set(CMAKE_SYSTEM_NAME Generic)
find_program(CMAKE_C_COMPILER clang REQUIRED)
set(CMAKE_C_COMPILER_TARGET wasm32-wasi)
set(CMAKE_C_FLAGS_RELEASE "-O2 -DNDEBUG" CACHE STRING "Flags of a release build")
project(lamc-playground LANGUAGES C)

option(LAMC_WERROR "Treat warnings as errors" OFF)
get_filename_component(root "${PROJECT_SOURCE_DIR}" DIRECTORY)
include("${root}/cmake/Flags.cmake")
include("${root}/cmake/Embed.cmake")

file(GLOB_RECURSE sources CONFIGURE_DEPENDS
     "${root}/frontend/*.c" "${root}/runtime/*.c" "${root}/codegen/lower/*.c"
     "${root}/codegen/emit/native/*.c" "${root}/jit/*.c" "${root}/reference/*.c")
file(GLOB base_sources CONFIGURE_DEPENDS "${root}/base/*.c")
list(APPEND sources ${base_sources} "${root}/base/os/executable.c"
     "${root}/base/os/clock.c" "${root}/base/os/files.c" "${root}/base/os/tool/text_width.c"
     "${root}/cli/engines.c" "${root}/cli/equal/side_by_side.c"
     "${root}/cli/course/assertion_check.c")
foreach(name engine_run limits loop_check normalizer result_names stats)
    list(APPEND sources "${root}/driver/${name}.c")
endforeach()

# wasm/system/ stands in for the files that need signals, mmap, fork, longjmp or GMP.
file(GLOB_RECURSE summary_sources CONFIGURE_DEPENDS "${root}/summary/*.c")
list(APPEND sources ${summary_sources})
list(REMOVE_ITEM sources "${root}/base/pool_jump.c" "${root}/summary/base/number.c")
file(GLOB_RECURSE own_sources CONFIGURE_DEPENDS wasm/*.c)
lamc_embed_now(sources prelude_text "${root}/lib/prelude.lam")

add_executable(lamc.wasm ${own_sources} ${sources})
target_include_directories(lamc.wasm PRIVATE "${root}" wasm/include)
target_compile_definitions(lamc.wasm PRIVATE _GNU_SOURCE)
target_compile_options(lamc.wasm PRIVATE
    -mbulk-memory -ftls-model=local-exec "-ffile-prefix-map=${root}/="
    -Wno-shorten-64-to-32 # the limit on memory keeps the runtime's 64-bit sizes within 32 bits
    -Wno-tautological-constant-out-of-range-compare # likewise
    -Wno-gnu-statement-expression) # wasi-libc's lseek is one
# A stack that comes first overflows into a trap, not into the data.
math(EXPR max_memory "1024 << 20")
math(EXPR stack_size "1 << 20")
target_link_options(lamc.wasm PRIVATE
    "LINKER:--max-memory=${max_memory},--stack-first,-z,stack-size=${stack_size},--strip-all"
    "LINKER:--export-table") # worker.js calls the work of pool_try through it

file(GLOB parts CONFIGURE_DEPENDS page/* "${root}/reference/trace/stepper.*")
add_custom_command(OUTPUT index.html
    COMMAND "${CMAKE_COMMAND}" "-DROOT=${root}" "-DWASM=$<TARGET_FILE:lamc.wasm>"
            "-DOUTPUT=${PROJECT_BINARY_DIR}/index.html" -P "${PROJECT_SOURCE_DIR}/WritePage.cmake"
    DEPENDS lamc.wasm ${parts} WritePage.cmake VERBATIM)
add_custom_target(page ALL DEPENDS index.html)
