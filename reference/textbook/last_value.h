/* The value of the term at which a reduction stops, as `--format value` prints it. */
#ifndef LAMC_REFERENCE_TEXTBOOK_LAST_VALUE_H
#define LAMC_REFERENCE_TEXTBOOK_LAST_VALUE_H

#include "frontend/printer.h"
#include "reference/terms/term.h"

/* The term must be normal, with no folded name, and have its nodes from the table. The printer must
 * have no stream. Appends the text and a zero byte, cut at about `most_bytes`. False on a shortage,
 * which is left in the term's budget. */
bool last_value_write(Printer *printer, const CodeTable *table, const Term *term, size_t most_bytes,
                      TextBuffer *text);

#endif
