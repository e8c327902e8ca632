/* Fuzzes the reader of de Bruijn's notation. */
#include "tests/support/readback.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    readback_fuzz(data, size, SYNTAX_DEBRUIJN, false);
    return 0;
}
