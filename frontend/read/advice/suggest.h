/* Guesses what an unbound name was meant to be. */
#ifndef LAMC_FRONTEND_READ_ADVICE_SUGGEST_H
#define LAMC_FRONTEND_READ_ADVICE_SUGGEST_H

#include "frontend/read/common/reader.h"

/* Writes the text that follows "unbound name 'x'". The item's module must be in scope. */
void suggest_for_unbound(const Reader *reader, const ReaderItem *item, const NameUse *use,
                         char hint[READER_HINT_SIZE]);

/* Whether a name looks like λv.v, as one of Scheme can: those may hold any character. */
bool suggest_is_lambda_term(const char *name);

#endif
