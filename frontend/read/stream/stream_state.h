/* What the parts of a stream share.
 *
 *   window.c   the text that is in memory
 *   prescan.c    the definitions, gathered ahead of the terms
 *   items.c    the terms of the syntaxes that have definitions
 *   resolved.c  what a late definition on a pipe must not change
 *   stream.c   the interface, and the terms of BLC
 */
#ifndef LAMC_FRONTEND_READ_STREAM_STREAM_STATE_H
#define LAMC_FRONTEND_READ_STREAM_STREAM_STATE_H

#include "frontend/read/blc/blc.h"
#include "frontend/read/stream/prescan.h"

/* The names that terms already given took for numerals, constants or imports. */
typedef struct {
    Names names;
    ARRAY(bool) imported;
    bool overflowed; /* there were too many to keep */
    bool cut_words;
    size_t checked; /* how much of the prescan's text had been seen when the latest was given */
} ResolvedNames;

struct TermStream {
    TextWindow window;
    Prescan prescan;
    size_t at;        /* in the window: after the latest item */
    bool needs_input; /* nothing more can be read until the window grows */
    bool ended;
    uint64_t given;
    void (*before_error)(void *context);
    void *context;
    BlcReader bits;
    Terms whole; /* the one term of packed bits, or main */
    /* The reader has the definitions. Its input's source is the window, but while it is built. */
    Reader reader;
    Parser parser;
    Expander expander;
    bool built, parsing;
    struct {
        size_t text, tree, uses, name_bytes;
        bool latex;
    } build;
    ResolvedNames resolved;
};

/* Gives the next term, or the end, or else makes the stream needs_input. */
Status item_stream_next(TermStream *stream, StreamTerm *term);
void item_stream_free(TermStream *stream);

/* Notes what the uses of a term about to be given, and of the input's definitions, mean. */
Status resolved_names_note(TermStream *stream, const ReaderItem *term);

/* Refuses the definitions that were just built if they change any of that. */
Status resolved_names_check(const TermStream *stream);

void resolved_names_free(ResolvedNames *resolved);

#endif
