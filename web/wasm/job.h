/* One run of the WebAssembly program does one job for the page.
 *
 * The source is standard input, and the settings are environment variables. Diagnostics go to
 * standard error as usual. Standard output has messages: a word, a space, a text and a zero byte.
 */
#ifndef LAMC_WEB_WASM_JOB_H
#define LAMC_WEB_WASM_JOB_H

#include "frontend/printer.h"
#include "frontend/session.h"

/* The memory that a machine or a trace may take. */
enum { JOB_MEMORY = 256 << 20 };

/* The caller writes the message's text between these two calls. */
void message_begin(const char *word);
void message_end(void);

void message_send(const char *word, const char *text);

/* Normalizes the terms in turn, up to the first that meets a limit. For each it sends:
 *
 *     term    its number, from 0
 *     form    the normal form so far, and `cut` once no more of it will be sent
 *     counts  as --stats has them; this and `form` come again while a long run lasts
 *     limit   "time" or "memory"; or else `done`, and then
 *     names   what the normal form is called, as the REPL says it
 *
 * `unprintable` says why the format cannot show the normal form. */
Status answer_terms(const Terms *terms, Session *session, Format format, double seconds);

#endif
