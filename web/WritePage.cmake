# Writes OUTPUT: page/index.html, with the file ROOT/PATH for each {{PATH}}, and WASM in base64.
cmake_minimum_required(VERSION 3.18)

file(READ "${ROOT}/web/page/index.html" page)
string(REGEX MATCHALL "{{[a-z]+/[a-z/.]+}}" holes "${page}")
foreach(hole IN LISTS holes)
    string(REGEX REPLACE "[{}]" "" path "${hole}")
    file(READ "${ROOT}/${path}" part)
    string(REPLACE "${hole}" "${part}" page "${page}")
endforeach()

execute_process(COMMAND base64 INPUT_FILE "${WASM}" OUTPUT_VARIABLE wasm RESULT_VARIABLE failure)
if(failure)
    message(FATAL_ERROR "base64 failed: ${failure}")
endif()
string(REPLACE "{{wasm}}" "${wasm}" page "${page}")
file(WRITE "${OUTPUT}" "${page}")
