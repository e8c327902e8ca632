/* FORMAT_SVG: Tromp diagrams. An abstraction is a bar, a variable is a line down from its binder's
 * bar, and an application is a link between the leftmost variables of its two sides. */
#ifndef LAMC_FRONTEND_PRINT_DIAGRAM_H
#define LAMC_FRONTEND_PRINT_DIAGRAM_H

#include "frontend/print/sink.h"

/* A node, in prefix order. Rows count from the top, and a column is a variable or a constant. */
typedef struct {
    CodeKind kind;
    const char *name;    /* of a constant */
    uint32_t binder_row; /* of a variable */
    uint32_t end;        /* the position after its subterm */
    uint32_t row;        /* how many abstractions enclose it */
    uint32_t height;     /* how many rows of bars and links its subterm has */
    uint32_t column;     /* its leftmost */
    uint32_t foot;       /* the row where the line of that column ends */
} DiagramNode;

/* All zeros is an empty diagram. */
typedef struct {
    ARRAY(DiagramNode) nodes;
    uint64_t arguments; /* that are pending */
} Diagram;

/* Takes pieces for as long as the sink is busy, and draws after the last. A term that is too
 * large fails as soon as that shows. */
void diagram_write(Diagram *diagram, TextSink *sink, const Piece *pieces, size_t count);

/* As printer_draw. */
void diagram_write_table(Diagram *diagram, TextSink *sink, const CodeTable *table, Position marked);

/* Frees the diagram's memory, and leaves it empty. */
void diagram_release(Diagram *diagram, TextSink *sink);

#endif
