/* Takes a whole input through the stages of reading. The stages form a line, and each calls only
 * those before it and common/:
 *
 *   decode/   bytes to UTF-8 text
 *   lex/      text to tokens
 *   parse/    tokens to items, each a tree whose free names are "uses"
 *   import/   an import to the text of another module
 *   resolve/  each use to a definition, a numeral or a constant; definitions to binding groups
 *   expand/   each term, with the groups that it needs, to a code table
 *
 * This folder drives them. It also asks advice/ for warnings and hints, which reads what the
 * stages have made and calls none of them. Binary lambda calculus has no names, so blc/ goes
 * from text straight to tables. stream/ drives the same stages one term at a time.
 *
 * Numerals, strings and definitions are written out only by the last stage, which first adds up
 * their sizes. So an input that is too large is rejected before its tables are allocated.
 */
#ifndef LAMC_FRONTEND_READ_PIPELINE_PIPELINE_H
#define LAMC_FRONTEND_READ_PIPELINE_PIPELINE_H

#include "frontend/read/common/reader.h"

/* The syntax that the options ask for, or else that of the path's extension. The path may be NULL.
 */
Syntax pipeline_syntax(const ReadOptions *options, const char *path);

/* As read_text and read_file, with the caller's reader. pipeline_read frees the source. */
Status pipeline_read(Reader *reader, Source source, Syntax syntax, Terms *terms);
Status pipeline_read_file(Reader *reader, const char *path, Terms *terms);

/* A loaded input that has no term stands for its definition of main. Expands that, or reports that
 * there is none. */
Status pipeline_expand_main(Reader *reader, Terms *terms);

/* Drops the trees and definitions that have been added since `before` was copied from the reader.
 */
void pipeline_forget(Reader *reader, const Reader *before);

#endif
