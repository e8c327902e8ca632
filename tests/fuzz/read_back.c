/* Fuzzes the printer: every normal form must read back as itself. */
#include "tests/support/readback.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    readback_fuzz(data, size, SYNTAX_LAM, true);
    return 0;
}
