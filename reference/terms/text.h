/* Text that grows under a budget. */
#ifndef LAMC_REFERENCE_TERMS_TEXT_H
#define LAMC_REFERENCE_TERMS_TEXT_H

#include "base/budget.h"
#include "base/unicode.h"

/* Appends bytes, and adds no zero byte. False, with the text as it was, if there is no memory. */
static inline bool text_append(Budget *budget, TextBuffer *text, const char *bytes, size_t size) {
    if (!BUDGET_RESERVE(budget, *text, text->count + size + 1))
        return false;
    memcpy(text->items + text->count, bytes, size);
    text->count += size;
    return true;
}

#endif
