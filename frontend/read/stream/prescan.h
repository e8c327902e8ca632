/* Goes ahead of a stream's terms, and gathers what their meaning depends on: the definitions,
 * the imports, and whether the text is LaTeX. A regular file is scanned to its end before the
 * first term is read. A pipe is scanned as far as the window reaches. */
#ifndef LAMC_FRONTEND_READ_STREAM_PRESCAN_H
#define LAMC_FRONTEND_READ_STREAM_PRESCAN_H

#include "frontend/read/common/reader.h"
#include "frontend/read/lex/latex.h"
#include "frontend/read/stream/window.h"

/* The passes over a regular file. The first only searches the bytes, to find how far the other
 * two need to go. */
typedef enum { PRESCAN_BYTES, PRESCAN_LATEX, PRESCAN_ITEMS, PRESCAN_DONE } PrescanPass;

/* A new prescan is all zeros, but for the first two fields. Offsets count from the input's
 * start. */
typedef struct {
    Syntax syntax;
    ReadOptions options;
    PrescanPass pass;
    uint64_t latex_until, items_until; /* where the second and the third pass can stop */
    uint64_t at;                       /* the end of the latest item that was scanned */
    uint64_t error_line;               /* of the item whose error ended the scan, or 0 */
    LatexSigns signs;
    bool latex_matters;       /* some text so far would mean something else in LaTeX */
    TextBuffer text;          /* a copy of the definitions and imports */
    ARRAY(SourcePlace) marks; /* where each of them stood in the input */
} Prescan;

/* Scans one more window of a regular file. When the pass becomes PRESCAN_DONE, the window is
 * back at the start of the file. */
Status prescan_file(Prescan *prescan, TextWindow *window);

/* Scans the window of a pipe, which has grown from old_size and starts between two items. */
Status prescan_window(Prescan *prescan, TextWindow *window, size_t old_size);

/* Returns the definitions and imports as a module. Its text lives until the prescan goes on. */
ReaderModule prescan_module(const Prescan *prescan, const TextWindow *window);

void prescan_free(Prescan *prescan);

#endif
