/* Lays a diagram out, and writes it as SVG. */
#include "frontend/print/diagram.h"

/* In units of a line's thickness. A letter of a label is about two units long. */
enum { DIAGRAM_COLUMN = 4, DIAGRAM_ROW = 2, DIAGRAM_MARGIN = 2, DIAGRAM_LETTER = 2 };

/* A unit takes as many pixels as let the picture fit in a window, between 1 and the most. */
enum { DIAGRAM_WINDOW = 1000, DIAGRAM_MOST_PIXELS = 8 };

void diagram_release(Diagram *diagram, TextSink *sink) {
    BUDGET_FREE(&sink->budget, diagram->nodes);
    diagram->arguments = 0;
}

/* Sets every field of the nodes that depends on the layout, except binder_row. Returns the
 * number of columns. */
static uint32_t diagram_lay_out(DiagramNode *nodes, uint32_t size) {
    for (uint32_t at = size; at-- > 0;) {
        DiagramNode *node = &nodes[at];
        node->end = at + 1;
        if (node->kind == CODE_ABSTRACTION || node->kind == CODE_APPLICATION) {
            const DiagramNode *first = node + 1;
            const DiagramNode *last = node->kind == CODE_APPLICATION ? &nodes[first->end] : first;
            node->end = last->end;
            node->height = 1 + (first->height > last->height ? first->height : last->height);
        }
    }
    uint32_t columns = 0;
    nodes[0].foot = nodes[0].height;
    for (DiagramNode *node = nodes; node < nodes + size; node++) {
        node->column = columns;
        if (node->kind == CODE_VARIABLE || node->kind == CODE_CONSTANT) {
            columns++;
            continue;
        }
        node[1].row = node->row + (node->kind == CODE_ABSTRACTION);
        node[1].foot = node->foot;
        if (node->kind == CODE_APPLICATION) {
            nodes[node[1].end].row = node->row;
            nodes[node[1].end].foot = node->row + node->height - 1;
        }
    }
    return columns;
}

/* Writes the text, with a number in place of each '%'. */
static void diagram_put(TextSink *sink, const char *text, const uint64_t *numbers) {
    for (; *text; text++) {
        if (*text == '%')
            sink_put_number(sink, *numbers++);
        else
            sink_put(sink, *text);
    }
}

typedef struct {
    const DiagramNode *nodes;
    uint32_t size;
    uint64_t top; /* of row 0, below the labels */
} DiagramLayout;

static uint64_t diagram_x(uint32_t column) {
    return DIAGRAM_MARGIN + 1 + (uint64_t)column * DIAGRAM_COLUMN;
}

static uint64_t diagram_y(const DiagramLayout *layout, uint32_t row) {
    return layout->top + (uint64_t)row * DIAGRAM_ROW;
}

static void diagram_put_line(TextSink *sink, const DiagramLayout *layout, const DiagramNode *node) {
    uint64_t x = diagram_x(node->column);
    if (node->kind == CODE_ABSTRACTION) {
        uint64_t right = diagram_x(layout->nodes[node->end - 1].column);
        diagram_put(sink, "M% %H%", (uint64_t[]){x - 1, diagram_y(layout, node->row), right + 1});
    } else if (node->kind == CODE_APPLICATION) {
        const DiagramNode *argument = &layout->nodes[node[1].end];
        diagram_put(
            sink, "M% %H%",
            (uint64_t[]){x, diagram_y(layout, argument->foot), diagram_x(argument->column)});
    } else {
        uint64_t y = node->kind == CODE_VARIABLE ? diagram_y(layout, node->binder_row)
                                                 : layout->top - DIAGRAM_ROW;
        diagram_put(sink, "M% %V%", (uint64_t[]){x, y, diagram_y(layout, node->foot)});
    }
}

/* The lines of the nodes from one position up to another, or of all the others. */
static void diagram_put_path(TextSink *sink, const DiagramLayout *layout, uint32_t start,
                             uint32_t end, bool inside) {
    sink_put_text(sink, inside ? "<path class=\"marked\"" : "<path");
    sink_put_text(sink, " fill=\"none\" stroke=\"currentColor\" stroke-linecap=\"square\" d=\"");
    for (uint32_t at = 0; at < layout->size; at++)
        if ((at >= start && at < end) == inside)
            diagram_put_line(sink, layout, &layout->nodes[at]);
    sink_put_text(sink, "\"/>");
}

/* A constant hangs from its name, above every bar. The name reads upwards. */
static void diagram_put_label(TextSink *sink, const DiagramLayout *layout,
                              const DiagramNode *node) {
    diagram_put(sink,
                "<text transform=\"translate(% %) rotate(-90)\" font-family=\"monospace\" "
                "font-size=\"3\" fill=\"currentColor\">",
                (uint64_t[]){diagram_x(node->column) + 1, layout->top - DIAGRAM_ROW - 1});
    for (const char *at = node->name; *at; at++) {
        if (*at == '<' || *at == '>' || *at == '&')
            diagram_put(sink, "&#%;", (uint64_t[]){(uint8_t)*at});
        else
            sink_put(sink, *at);
    }
    sink_put_text(sink, "</text>");
}

static uint64_t diagram_label_room(const DiagramNode *nodes, uint32_t size) {
    uint64_t room = 0;
    for (uint32_t at = 0; at < size; at++) {
        uint64_t length = nodes[at].name
                              ? DIAGRAM_ROW + 1 + DIAGRAM_LETTER * (uint64_t)strlen(nodes[at].name)
                              : 0;
        room = length > room ? length : room;
    }
    return room;
}

static void diagram_draw(TextSink *sink, const DiagramNode *nodes, uint32_t size, uint32_t columns,
                         Position marked) {
    DiagramLayout layout = {nodes, size, DIAGRAM_MARGIN + diagram_label_room(nodes, size)};
    uint64_t width = diagram_x(columns - 1) + 1 + DIAGRAM_MARGIN;
    uint64_t height = diagram_y(&layout, nodes[0].height) + DIAGRAM_MARGIN;
    uint64_t pixels = DIAGRAM_WINDOW / (width > height ? width : height);
    pixels = pixels < 1 ? 1 : pixels > DIAGRAM_MOST_PIXELS ? DIAGRAM_MOST_PIXELS : pixels;
    diagram_put(sink,
                "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%\" height=\"%\" "
                "viewBox=\"0 0 % %\" role=\"img\" aria-label=\"Tromp diagram\">"
                "<rect class=\"paper\" width=\"%\" height=\"%\" fill=\"white\"/>",
                (uint64_t[]){width * pixels, height * pixels, width, height, width, height});
    uint32_t end = marked < size ? nodes[marked].end : 0;
    diagram_put_path(sink, &layout, marked, end, false);
    if (marked < size)
        diagram_put_path(sink, &layout, marked, end, true);
    for (uint32_t at = 0; at < size && sink->busy; at++)
        if (nodes[at].name)
            diagram_put_label(sink, &layout, &nodes[at]);
    sink_put_text(sink, "</svg>");
    sink_end_line(sink);
}

static bool diagram_add(Diagram *diagram, TextSink *sink, DiagramNode node) {
    if (diagram->nodes.count == PRINT_MAX_DRAWN) {
        sink_fail(sink, STATUS_LIMIT, "the term is too large to draw: it has over %d nodes",
                  PRINT_MAX_DRAWN);
        return false;
    }
    if (BUDGET_PUSH(&sink->budget, diagram->nodes, node))
        return true;
    sink_fail_shortage(sink, sink->budget.shortage, "is too large to draw");
    return false;
}

static void diagram_take(Diagram *diagram, TextSink *sink, Piece piece) {
    if (piece.kind == PIECE_ABSTRACTION) {
        (void)diagram_add(diagram, sink, (DiagramNode){.kind = CODE_ABSTRACTION});
        return;
    }
    for (uint32_t i = 0; i < piece.arity; i++)
        if (!diagram_add(diagram, sink, (DiagramNode){.kind = CODE_APPLICATION}))
            return;
    DiagramNode head = piece.kind == PIECE_CONSTANT
                           ? (DiagramNode){CODE_CONSTANT, .name = piece.name}
                           : (DiagramNode){CODE_VARIABLE, .binder_row = (uint32_t)piece.level};
    diagram->arguments += piece.arity;
    if (diagram_add(diagram, sink, head) && diagram->arguments-- == 0) {
        uint32_t size = (uint32_t)diagram->nodes.count;
        uint32_t columns = diagram_lay_out(diagram->nodes.items, size);
        diagram_draw(sink, diagram->nodes.items, size, columns, size);
    }
}

void diagram_write(Diagram *diagram, TextSink *sink, const Piece *pieces, size_t count) {
    for (size_t i = 0; i < count && sink->busy; i++)
        diagram_take(diagram, sink, pieces[i]);
}

void diagram_write_table(Diagram *diagram, TextSink *sink, const CodeTable *table,
                         Position marked) {
    for (Position at = 0; at < table->size; at++) {
        CodeKind kind = code_kind(table, at);
        const char *name = kind == CODE_CONSTANT ? table->names[code_link(table, at)] : NULL;
        if (!diagram_add(diagram, sink, (DiagramNode){kind, .name = name}))
            return;
    }
    DiagramNode *nodes = diagram->nodes.items;
    uint32_t columns = diagram_lay_out(nodes, table->size);
    for (Position at = 0; at < table->size; at++)
        if (nodes[at].kind == CODE_VARIABLE)
            nodes[at].binder_row = nodes[code_link(table, at)].row;
    diagram_draw(sink, nodes, table->size, columns, marked);
}
