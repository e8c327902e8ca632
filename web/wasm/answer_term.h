/* Normalizes one term for the page, and sends these messages (job.h):
 *
 *     form     the normal form so far, and `cut` once no more of it will be sent
 *     counts   as --stats has them; this and `form` come again while a long run lasts
 *     done     at the end of the run, unless that is `limit`, with "time" or "memory",
 *              or `loop`, with the redex that comes back
 *     value    as --format value has it, unless the normal form is too large for one
 *     names    what the normal form is called, as the REPL says it
 *
 * `unprintable` says why the format cannot show the normal form. */
#ifndef LAMC_WEB_WASM_ANSWER_TERM_H
#define LAMC_WEB_WASM_ANSWER_TERM_H

#include "driver/result_names.h"
#include "frontend/printer.h"

typedef struct {
    Session *session;
    CodeTable definitions;
    Format format;
    Printer *form, *value;
    bool wants_form, wants_value; /* the printer is to get the rest of the pieces */
    NamedResult result;
    double naming_seconds; /* what is left of the time for all the terms' names */
} TermAnswers;

/* The definitions are those of the values. False when memory runs out; close it even so. */
bool term_answers_open(TermAnswers *answers, Session *session, CodeTable definitions,
                       Format format);
void term_answers_close(TermAnswers *answers);

void answer_term(TermAnswers *answers, const CodeTable *table, double seconds);

#endif
