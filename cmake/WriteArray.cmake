# A script for lamc_embed: writes FILES to OUTPUT as the C string NAME, a line of text to a line.
cmake_minimum_required(VERSION 3.18)

set(text "")
foreach(file IN LISTS FILES)
    file(READ "${file}" more)
    string(APPEND text "${more}")
endforeach()
# Question marks are escaped where they could start a trigraph.
string(REPLACE "\\" "\\\\" text "${text}")
string(REPLACE "\"" "\\\"" text "${text}")
string(REPLACE "??" "?\\?" text "${text}")
string(REPLACE "??" "?\\?" text "${text}")
string(REPLACE "\n" "\\n\"\n    \"" text "${text}")
file(WRITE "${OUTPUT}" "#pragma GCC diagnostic ignored \"-Woverlength-strings\"\n\n"
                       "const char ${NAME}[] =\n    \"${text}\";\n")
