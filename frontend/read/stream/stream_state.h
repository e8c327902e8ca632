/* The state of a TermStream, which stream.c and item_stream.c share.
 *
 * A term may use a definition that comes later in the input, yet a stream holds only a window of
 * the text. So a prescan goes ahead and copies the definitions and imports. Those are loaded as
 * a module, and the terms are then parsed, resolved and expanded against it one at a time.
 *
 *   stream.c          the interface, and the terms of BLC
 *   item_stream.c     the terms of the syntaxes that have definitions
 *   resolved_names.c  catches a definition that comes too late on a pipe
 *   prescan.c         gathers the definitions
 *   window.c          the text that is in memory
 */
#ifndef LAMC_FRONTEND_READ_STREAM_STREAM_STATE_H
#define LAMC_FRONTEND_READ_STREAM_STREAM_STATE_H

#include "frontend/read/blc/blc.h"
#include "frontend/read/expand/expand.h"
#include "frontend/read/parse/parser.h"
#include "frontend/read/stream/prescan.h"
#include "frontend/read/stream/resolved_names.h"

struct TermStream {
    TextWindow window;
    Prescan prescan;
    size_t at;        /* in the window: after the latest item */
    bool needs_input; /* nothing more can be read until the window grows */
    bool ended;
    uint64_t given; /* how many terms have been returned */
    void (*before_error)(void *context);
    void *context;
    BlcReader bits;
    Terms whole; /* the one term of packed bits, or main */

    /* The reader has the prescan's definitions. The source of its module 0 is their text while they
     * are being loaded, and the window after that. */
    Reader reader;
    Parser parser;
    Expander expander;
    bool built;   /* the reader has been loaded without an error */
    bool parsing; /* the parser can go on from where it stopped */
    struct {
        size_t text;       /* the size of the prescan's text */
        size_t tree, uses; /* the counts of the reader's arrays, with no term in them */
        size_t name_bytes; /* how far the names may grow before the next build */
        bool latex;
    } build; /* as of the latest build */
    ResolvedNames resolved;

    Terms definitions;       /* one table, or none */
    size_t definitions_text; /* the size of the prescan's text when that was made */
    bool holds_peeked;       /* stream_peek has read a term, which is yet to be returned */
    StreamTerm peeked;
};

#endif
