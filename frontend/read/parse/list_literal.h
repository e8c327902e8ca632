/* List literals. `[a, b]` has the same tree as `cons a (cons b nil)`, with whatever those two names
 * mean where it stands. A comma may follow the last element.
 *
 * The applications nest to the right, so none can be finished before the `]`. Each element leaves
 * a construct open until then:
 *
 *     after     open                                                     term
 *     [a        list; element, saving cons                               a
 *     , b       list; element, saving cons a; element, saving cons       b
 *     ]                                                                  cons a (cons b nil)
 */
#ifndef LAMC_FRONTEND_READ_PARSE_LIST_LITERAL_H
#define LAMC_FRONTEND_READ_PARSE_LIST_LITERAL_H

#include "frontend/read/parse/parser.h"

/* Parses from the `[` up to the first element, or past the `]` of an empty list. */
void list_literal_begin(Parser *parser);

/* The term so far is an element. Parses up to the next one, or past the `]`. */
void list_literal_element_end(Parser *parser);

#endif
