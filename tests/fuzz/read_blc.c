/* Fuzzes the reader of binary lambda calculus in ASCII. */
#include "tests/support/readback.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    readback_fuzz(data, size, SYNTAX_BLC, false);
    return 0;
}
