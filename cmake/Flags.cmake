# The language, the warnings and the sanitizers, for every target.

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, RelWithDebInfo or Debug" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes
                    -Wmissing-prototypes "-fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=")
if(LAMC_WERROR)
    add_compile_options(-Werror)
endif()

set(sanitizer_flags -fsanitize=address,undefined -fno-sanitize-recover=all)

# A program that links a sanitized runtime needs the same flags.
set(LAMC_PROGRAM_FLAGS "")
if(LAMC_SANITIZE)
    add_compile_options(${sanitizer_flags} -g -fno-omit-frame-pointer -UNDEBUG)
    add_link_options(${sanitizer_flags})
    list(JOIN sanitizer_flags " " LAMC_PROGRAM_FLAGS)
endif()
