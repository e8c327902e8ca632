/* Fuzzes the reader of named terms. */
#include "tests/support/readback.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    readback_fuzz(data, size, SYNTAX_LAM, false);
    return 0;
}
