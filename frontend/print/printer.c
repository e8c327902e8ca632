/* Takes a normal form to the writer of its format. For η and for lets it goes by way of a
 * graph. */
#include "frontend/printer.h"

#include "frontend/graph/graph_pieces.h"
#include "frontend/print/diagram.h"
#include "frontend/print/let_writer.h"
#include "frontend/print/list_writer.h"
#include "frontend/print/measure.h"
#include "frontend/print/term_writer.h"
#include "frontend/print/value_writer.h"
#include "frontend/print/word_writer.h"

/* A walk over a graph yields PRINTER_WALK pieces at a time. Up to PRINTER_KEPT bytes of arrays
 * are kept from one term to the next. */
enum { PRINTER_WALK = 256, PRINTER_KEPT = 1 << 16 };

struct Printer {
    PrintOptions options;
    TextSink sink;
    BinderNamer namer;
    const char *let_name;

    /* Only the writer of the chosen format is used. */
    TermWriter term;
    WordWriter word;
    ValueWriter value;
    ListWriter list;
    Diagram diagram;

    GraphBuilder builder; /* its graph is NULL unless pieces are being gathered */
};

static bool printer_writes_list(const Printer *printer) {
    return printer->options.format == FORMAT_IO_BYTES || printer->options.format == FORMAT_IO_BITS;
}

Printer *printer_create(FILE *out, const PrintOptions *options) {
    Printer *printer = calloc(1, sizeof *printer);
    Budget budget = {.cap = options->max_memory, .stopped = options->stopped};
    if (!printer || !sink_open(&printer->sink, out, options->quiet, budget)) {
        free(printer);
        return NULL;
    }
    printer->options = *options;
    printer->sink.keeps_line_open = options->keeps_line_open;
    /* A list is read up to η anyway. */
    printer->options.eta &= !printer_writes_list(printer);
    printer->term = (TermWriter){options->format, options->unicode, .namer = &printer->namer};
    printer->list.sink = &printer->sink;
    value_writer_open(&printer->value, &printer->sink, &printer->namer, options->unicode);
    return printer;
}

void printer_define(Printer *printer, CodeTable definitions) {
    value_writer_define(&printer->value, definitions);
}

static void printer_drop_graph(Printer *printer) {
    BUDGET_FREE(&printer->sink.budget, printer->builder.frames);
    graph_close(printer->builder.graph);
    printer->builder.graph = NULL;
}

static void printer_release(Printer *printer) {
    printer_drop_graph(printer);
    namer_release(&printer->namer, &printer->sink);
    term_writer_release(&printer->term, &printer->sink);
    value_writer_release(&printer->value);
    list_writer_release(&printer->list);
    diagram_release(&printer->diagram, &printer->sink);
}

/* A term that was begun and not finished still gets a line of its own. */
static void printer_end_line(Printer *printer) {
    if (printer->sink.stream && sink_has_text(&printer->sink) && !printer_writes_list(printer))
        sink_end_line(&printer->sink);
}

Status printer_begin(Printer *printer, const CodeTable *tables, size_t table_count) {
    TextSink *sink = &printer->sink;
    Format format = printer->options.format;
    printer_end_line(printer);
    sink_begin(sink);

    /* Small arrays are kept for speed. Large ones would take from the next term's memory. */
    size_t used = sink->budget.used;
    if (printer->builder.graph || used > PRINTER_KEPT || used > sink->budget.cap / 1024)
        printer_release(printer);
    term_writer_begin(&printer->term);
    printer->word = (WordWriter){.format = format};
    if (printer_writes_list(printer)) {
        list_writer_release(&printer->list);
        printer->list = (ListWriter){format, .sink = sink};
    }
    if (format == FORMAT_SVG)
        diagram_release(&printer->diagram, sink);
    if (format == FORMAT_LET)
        printer->let_name = let_writer_name(tables, table_count);
    if (format == FORMAT_VALUE)
        value_writer_release(&printer->value);
    if (format == FORMAT_NAMED || format == FORMAT_LET || format == FORMAT_VALUE)
        namer_begin(&printer->namer, sink, tables, table_count);
    return sink->status;
}

static void printer_dispatch(Printer *printer, const Piece *pieces, size_t count) {
    Format format = printer->options.format;
    if (format == FORMAT_NAT || format == FORMAT_BOOL || format == FORMAT_SIZE)
        word_writer_write(&printer->word, &printer->sink, pieces, count);
    else if (printer_writes_list(printer))
        list_writer_write(&printer->list, pieces, count);
    else if (format == FORMAT_VALUE)
        value_writer_write(&printer->value, pieces, count);
    else if (format == FORMAT_SVG)
        diagram_write(&printer->diagram, &printer->sink, pieces, count);
    else
        term_writer_write(&printer->term, &printer->sink, pieces, count);
}

static bool printer_walk(Printer *printer, Graph *graph, GraphTerm term) {
    Budget *budget = graph_budget(graph);
    GraphWalk walk = {.graph = graph};
    bool good = BUDGET_PUSH(budget, walk.pending, (WalkPlace){term, 0});
    while (good && walk.pending.count > 0 && printer->sink.busy) {
        Piece pieces[PRINTER_WALK];
        size_t count = graph_walk_next(&walk, pieces, PRINTER_WALK);
        printer_dispatch(printer, pieces, count);
        good = count > 0;
    }
    BUDGET_FREE(budget, walk.pending);
    return good;
}

static bool printer_show_graph(Printer *printer, Graph *graph, GraphTerm term) {
    const PrintOptions *options = &printer->options;
    if (options->eta)
        term = graph_eta(graph, term);
    if (term == GRAPH_NONE)
        return false;
    if (options->format == FORMAT_SIZE || options->format == FORMAT_BITS)
        return measure_write(&printer->sink, options->format, graph, term);
    if (options->format == FORMAT_LET)
        return let_writer_write(&printer->sink, &printer->namer, options->unicode,
                                printer->let_name, graph, term);
    return printer_walk(printer, graph, term);
}

static void printer_fail_graph(Printer *printer, const Budget *budget) {
    sink_fail_shortage(&printer->sink, budget->shortage, "has too many distinct subterms");
}

Status printer_write_graph(Printer *printer, Graph *graph, GraphTerm term) {
    /* The graph may be the caller's, and have no `stopped` function of its own. */
    Budget *budget = graph_budget(graph);
    bool (*stopped)(void) = budget->stopped;
    if (printer->options.stopped)
        budget->stopped = printer->options.stopped;
    if (printer->sink.busy && !printer_show_graph(printer, graph, term))
        printer_fail_graph(printer, budget);
    budget->stopped = stopped;
    return printer->sink.status;
}

/* Adds pieces to a graph, and prints from that after the last. */
static void printer_gather(Printer *printer, const Piece *pieces, size_t count) {
    Budget *budget = &printer->sink.budget;
    GraphBuilder *builder = &printer->builder;
    if (!builder->graph)
        *builder = (GraphBuilder){graph_open(budget), true, .whole = GRAPH_NONE};
    if (!builder->graph || !graph_builder_write(builder, pieces, count)) {
        printer_fail_graph(printer, budget);
    } else if (builder->whole != GRAPH_NONE) {
        BUDGET_FREE(budget, builder->frames);
        printer_write_graph(printer, builder->graph, builder->whole);
    }
    if (!printer->sink.busy)
        printer_drop_graph(printer);
}

Status printer_write(Printer *printer, const Piece *pieces, size_t count) {
    if (!printer->options.eta && printer->options.format != FORMAT_LET)
        printer_dispatch(printer, pieces, count);
    else if (printer->sink.busy)
        printer_gather(printer, pieces, count);
    return printer->sink.status;
}

Status printer_write_line(Printer *printer, const char *text) {
    if (printer->sink.busy) {
        sink_put_text(&printer->sink, text);
        sink_end_line(&printer->sink);
    }
    return printer->sink.status;
}

Status printer_draw(Printer *printer, const CodeTable *table, Position marked) {
    diagram_release(&printer->diagram, &printer->sink);
    if (printer->sink.busy)
        diagram_write_table(&printer->diagram, &printer->sink, table, marked);
    return printer->sink.status;
}

Status printer_flush(Printer *printer) {
    return sink_flush(&printer->sink) ? STATUS_OK : STATUS_TROUBLE;
}

const char *printer_text(const Printer *printer, size_t *size) {
    *size = (size_t)(printer->sink.at - printer->sink.buffer);
    return printer->sink.buffer;
}

const char *printer_problem(const Printer *printer) {
    return printer->sink.problem;
}

size_t printer_memory_left(const Printer *printer) {
    return printer->sink.budget.cap - printer->sink.budget.used;
}

Status printer_close(Printer *printer) {
    printer_end_line(printer);
    Status status = printer_flush(printer);
    printer_release(printer);
    printer_define(printer, (CodeTable){0});
    sink_close(&printer->sink);
    free(printer);
    return status;
}
