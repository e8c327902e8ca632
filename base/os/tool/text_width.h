/* How wide text is on a terminal. */
#ifndef LAMC_BASE_OS_TOOL_TEXT_WIDTH_H
#define LAMC_BASE_OS_TOOL_TEXT_WIDTH_H

#include <stddef.h>

/* The columns that UTF-8 text takes, whatever the user's locale. On a system without a UTF-8
 * locale, each character counts as one. */
size_t text_width(const char *text, size_t size);

#endif
