/* Goes ahead of a stream's terms, and gathers what their meaning depends on: the definitions, the
 * imports, and whether the text is LaTeX. Of a regular file it sees all before the first term is
 * read, and of a pipe as much as is in the window. */
#ifndef LAMC_FRONTEND_READ_STREAM_PRESCAN_H
#define LAMC_FRONTEND_READ_STREAM_PRESCAN_H

#include "frontend/read/parse/parser.h"
#include "frontend/read/stream/window.h"

/* The passes over a file. The first finds how far the others need to go. */
typedef enum { PRESCAN_BYTES, PRESCAN_LATEX, PRESCAN_ITEMS, PRESCAN_DONE } PrescanPass;

/* All zeros but the first two fields is a new one. Its offsets count from the input's start. */
typedef struct {
    Syntax syntax;
    ReadOptions options;
    PrescanPass pass;
    uint64_t latex_until, items_until;
    uint64_t at;         /* after the latest item that it has seen */
    uint64_t error_line; /* of the item that stopped it, or 0 */
    LatexSigns signs;
    bool latex_matters; /* it has seen text that LaTeX would change the meaning of */
    TextBuffer text;    /* the definitions and imports */
    ARRAY(SourcePlace) marks;
} Prescan;

/* Takes one step through a regular file. Once the pass is PRESCAN_DONE, the window is at its start.
 */
Status prescan_file(Prescan *prescan, TextWindow *window);

/* Looks at a window that has grown from an old size, and starts between two items. */
Status prescan_window(Prescan *prescan, TextWindow *window, size_t old_size);

/* The definitions and imports, as a module that lives until the prescan goes on. */
ReaderModule prescan_module(const Prescan *prescan, const TextWindow *window);

void prescan_free(Prescan *prescan);

#endif
