/* Goes ahead of a stream's terms, and gathers what their meaning depends on: the definitions, the
 * imports, and whether the text is LaTeX. Of a regular file it sees all before the first term is
 * read, and of a pipe as much as is in the window. */
#ifndef LAMC_FRONTEND_READ_STREAM_SCOUT_H
#define LAMC_FRONTEND_READ_STREAM_SCOUT_H

#include "frontend/read/stream/window.h"
#include "frontend/read/syntax/parser.h"

/* The passes over a file. The first finds how far the others need to go. */
typedef enum { SCOUT_BYTES, SCOUT_LATEX, SCOUT_ITEMS, SCOUT_DONE } ScoutPass;

/* All zeros but the first two fields is a new one. Its offsets count from the input's start. */
typedef struct {
    Syntax syntax;
    ReadOptions options;
    ScoutPass pass;
    uint64_t latex_until, items_until;
    uint64_t at;          /* after the latest item that it has seen */
    uint64_t broken_line; /* of the item that stopped it, or 0 */
    LatexSigns signs;
    bool sensitive;  /* it has seen text that LaTeX would change the meaning of */
    TextBuffer text; /* the definitions and imports */
    ARRAY(SourcePlace) marks;
} Scout;

/* Takes one step through a regular file. Once the pass is SCOUT_DONE, the window is at its start.
 */
Status scout_file(Scout *scout, Window *window);

/* Looks at a window that has grown from an old size, and starts between two items. */
Status scout_window(Scout *scout, Window *window, size_t old_size);

/* The definitions and imports, as a module that lives until the scout goes on. */
ReaderModule scout_module(const Scout *scout, const Window *window);

void scout_free(Scout *scout);

#endif
