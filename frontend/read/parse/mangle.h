/* Scheme allows names that the named syntax does not, such as + and a->b. Tables have other
 * names for those (plus, a_gt_b), so that printed terms can be read back. No two names get the
 * same replacement, which keeps constants apart. */
#ifndef LAMC_FRONTEND_READ_PARSE_MANGLE_H
#define LAMC_FRONTEND_READ_PARSE_MANGLE_H

#include "frontend/read/parse/parser.h"

/* Sets NameMeaning.mangled, if it is not set yet. The name may be NAME_NONE. */
void mangle_name(Parser *parser, uint32_t name);

#endif
