/* The parse stage: makes items of a module's tokens. Each file calls only files listed after it:
 *
 *   parse.c           items: imports, definitions, terms and assertions
 *   sexp.c            the same for Scheme, with mangle.c for its names
 *   parse_term.c      the loop that reads a term, and the place to add a notation
 *   heading.c         what comes before the value of a definition
 *   list_literal.c    lists
 *   indices.c         de Bruijn's indices
 *   parse_lambda.c    the ways to write an abstraction
 *   fast_path.c       the commonest tokens of huge terms
 *   letters.c         words cut into one-letter names
 *   string_literal.c  strings
 *   parser.c          the state, and the operations on it
 */
#ifndef LAMC_FRONTEND_READ_PARSE_PARSE_H
#define LAMC_FRONTEND_READ_PARSE_PARSE_H

#include "frontend/read/parse/parser.h"

/* Parses a whole module. Its definitions, and the terms and assertions of module 0, are added to
 * the reader. */
Status parse_module(Reader *reader, uint32_t index);

/* Parses the next item into parser->item, import or assertion. The item's text ends at
 * previous_end. If the source is partial and lexer.ended is set, more text could change the result
 * or mend the failure. */
ItemKind parse_item(Parser *parser);

#endif
