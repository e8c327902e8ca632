/* The union of sets of free variables. */
#include "codegen/lower/variable_sets.h"

uint32_t variables_merge(const uint32_t *left, uint32_t left_count, const uint32_t *right,
                         uint32_t right_count, uint32_t merged[KEPT_VARIABLES]) {
    uint32_t count = 0;
    for (uint32_t i = 0, j = 0; count < KEPT_VARIABLES && (i < left_count || j < right_count);) {
        uint32_t first = i < left_count ? left[i] : UINT32_MAX;
        uint32_t second = j < right_count ? right[j] : UINT32_MAX;
        merged[count++] = first < second ? first : second;
        i += first <= second;
        j += second <= first;
    }
    return count;
}
