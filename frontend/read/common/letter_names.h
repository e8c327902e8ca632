/* A one-letter name, as textbooks have them, is a letter with its decorations: x, x', x1, x_i.
 * --from letters cuts words into such names, and the warnings try that to see whether it was
 * meant. */
#ifndef LAMC_FRONTEND_READ_COMMON_LETTER_NAMES_H
#define LAMC_FRONTEND_READ_COMMON_LETTER_NAMES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Whether a character of a word is a digit, a subscript, a superscript, a prime or an accent. */
bool letter_names_decorates(uint32_t c);

/* Returns the end of the one-letter name, or of the numeral, that starts at an offset of a word. */
size_t letter_names_end(const char *word, size_t size, size_t at);

#endif
