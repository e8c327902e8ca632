/* :list shows the inputs that made the definitions in scope, as they were typed. */
#ifndef LAMC_CLI_REPL_LISTING_H
#define LAMC_CLI_REPL_LISTING_H

#include "base/unicode.h"
#include "frontend/session.h"

#include <stdio.h>

typedef struct {
    size_t text_end;
    uint32_t definitions_end; /* it made those from the end of the input before up to this number */
} ListedInput;

/* All zeros is empty. */
typedef struct {
    TextBuffer text;
    ARRAY(ListedInput) inputs;
} Listing;

/* Keeps an input that the session has just read, if it has defined anything. The command, such as
 * ":load ", may be empty. */
void listing_add(Listing *listing, const Session *session, const char *command, const char *text,
                 size_t size);

/* An input that has made several definitions is followed by the names that are still its own. */
void listing_write(const Listing *listing, const Session *session, FILE *out);

void listing_free(Listing *listing);

#endif
