# A script for lamc_embed: writes FILES to OUTPUT as the C array NAME.
# It is a list of characters because C compilers need not accept long string literals.
cmake_minimum_required(VERSION 3.18)

set(bytes "")
foreach(file IN LISTS FILES)
    file(READ "${file}" hex HEX)
    string(APPEND bytes "${hex}")
endforeach()
string(REPEAT "." 24 line)
string(REGEX REPLACE "(${line})" "\\1\n" bytes "${bytes}")
string(REGEX REPLACE "([0-9a-f][0-9a-f])" "'\\\\x\\1'," bytes "${bytes}")
file(WRITE "${OUTPUT}" "const char ${NAME}[] = {\n${bytes}0};\n")
