/* --from letters, the notation of textbooks. A word is a row of one-letter names and of longer
 * names that are defined: with a definition of `succ`, `\fx.fsuccx` is `\f.\x.f succ x`. */
#ifndef LAMC_FRONTEND_READ_PARSE_LETTERS_H
#define LAMC_FRONTEND_READ_PARSE_LETTERS_H

#include "frontend/read/parse/parser.h"

/* Applies the term so far to each name of a word. The caller counts the first application. */
void letters_variables(Parser *parser, Token token);

/* Binds each letter of a word. */
void letters_binders(Parser *parser, Token token);

#endif
