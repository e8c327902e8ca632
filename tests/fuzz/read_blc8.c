/* Fuzzes the reader of packed binary lambda calculus. */
#include "tests/support/readback.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    readback_fuzz(data, size, SYNTAX_BLC8, false);
    return 0;
}
