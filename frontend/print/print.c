/* Takes a normal form to the writer of its format. For η and for lets it goes by way of a graph. */
#include "frontend/print.h"

#include "frontend/graph/nodes.h"
#include "frontend/print/diagram.h"
#include "frontend/print/let_writer.h"
#include "frontend/print/list_writer.h"
#include "frontend/print/measure.h"
#include "frontend/print/term_writer.h"
#include "frontend/print/word_writer.h"

enum { PRINTER_WALK = 256, PRINTER_KEPT = 1 << 16 };

struct Printer {
    PrintOptions options;
    Outlet outlet;
    Speller speller;
    const char *let_name;

    /* Those of other formats stay empty. */
    TermWriter term;
    WordWriter word;
    ListWriter list;
    Diagram diagram;

    /* While pieces are being gathered. */
    Graph *graph;
    GraphBuilder *builder;
};

static bool printer_writes_list(const Printer *printer) {
    return printer->options.format == FORMAT_IO_BYTES || printer->options.format == FORMAT_IO_BITS;
}

Printer *printer_create(FILE *out, const PrintOptions *options) {
    Printer *printer = calloc(1, sizeof *printer);
    Budget budget = {.cap = options->max_memory, .stopped = options->stopped};
    if (!printer || !outlet_open(&printer->outlet, out, options->quiet, budget)) {
        free(printer);
        return NULL;
    }
    printer->options = *options;
    /* A list is read up to η anyway. */
    printer->options.eta &= !printer_writes_list(printer);
    printer->term = (TermWriter){options->format, options->unicode, .speller = &printer->speller};
    printer->list.outlet = &printer->outlet;
    return printer;
}

static void printer_drop_graph(Printer *printer) {
    graph_builder_close(printer->builder);
    graph_close(printer->graph);
    printer->builder = NULL;
    printer->graph = NULL;
}

static void printer_release(Printer *printer) {
    printer_drop_graph(printer);
    speller_release(&printer->speller, &printer->outlet);
    term_writer_release(&printer->term, &printer->outlet);
    list_writer_release(&printer->list);
    diagram_release(&printer->diagram, &printer->outlet);
}

/* A term that was begun and not finished still gets a line of its own. */
static void printer_end_line(Printer *printer) {
    if (printer->outlet.stream && outlet_has_text(&printer->outlet) &&
        !printer_writes_list(printer))
        outlet_end_line(&printer->outlet);
}

Status printer_begin(Printer *printer, const CodeTable *tables, size_t table_count) {
    Outlet *outlet = &printer->outlet;
    Format format = printer->options.format;
    printer_end_line(printer);
    outlet_begin(outlet);

    /* Small arrays are kept for speed. Large ones would take from the next term's memory. */
    size_t used = outlet->budget.used;
    if (printer->graph || used > PRINTER_KEPT || used > outlet->budget.cap / 1024)
        printer_release(printer);
    term_writer_begin(&printer->term);
    printer->word = (WordWriter){.format = format};
    if (printer_writes_list(printer)) {
        list_writer_release(&printer->list);
        printer->list = (ListWriter){format, .outlet = outlet};
    }
    if (format == FORMAT_SVG)
        diagram_release(&printer->diagram, outlet);
    if (format == FORMAT_LET)
        printer->let_name = let_writer_name(tables, table_count);
    if (format == FORMAT_NAMED || format == FORMAT_LET)
        speller_begin(&printer->speller, outlet, tables, table_count);
    return outlet->status;
}

Printer *printer_open(FILE *out, Format format, bool unicode, const CodeTable *tables,
                      size_t table_count, size_t max_memory) {
    PrintOptions options = {format, unicode, .quiet = true, .max_memory = max_memory};
    Printer *printer = printer_create(out, &options);
    if (!printer)
        return NULL;
    if (printer_begin(printer, tables, table_count) != STATUS_OK) {
        printer_close(printer);
        return NULL;
    }
    printer->outlet.quiet = false;
    return printer;
}

static void printer_hand_on(Printer *printer, const Piece *pieces, size_t count) {
    switch (printer->options.format) {
    case FORMAT_NAT:
    case FORMAT_BOOL:
    case FORMAT_SIZE:
        word_writer_write(&printer->word, &printer->outlet, pieces, count);
        break;
    case FORMAT_IO_BYTES:
    case FORMAT_IO_BITS:
        list_writer_write(&printer->list, pieces, count);
        break;
    case FORMAT_SVG:
        diagram_write(&printer->diagram, &printer->outlet, pieces, count);
        break;
    default:
        term_writer_write(&printer->term, &printer->outlet, pieces, count);
        break;
    }
}

static bool printer_walk(Printer *printer, Graph *graph, GraphTerm term) {
    GraphWalk *walk = graph_walk_open(graph, term);
    Piece pieces[PRINTER_WALK];
    size_t count = 1;
    bool good = walk != NULL;
    while (good && count > 0 && printer->outlet.busy) {
        good = graph_walk_next(walk, pieces, PRINTER_WALK, &count);
        printer_hand_on(printer, pieces, count);
    }
    graph_walk_close(walk);
    return good;
}

static bool printer_show_graph(Printer *printer, Graph *graph, GraphTerm term) {
    const PrintOptions *options = &printer->options;
    if (options->eta)
        term = graph_eta(graph, term);
    if (term == GRAPH_NONE)
        return false;
    if (options->format == FORMAT_SIZE || options->format == FORMAT_BITS)
        return measure_write(&printer->outlet, options->format, graph, term);
    if (options->format == FORMAT_LET)
        return let_writer_write(&printer->outlet, &printer->speller, options->unicode,
                                printer->let_name, graph, term);
    return printer_walk(printer, graph, term);
}

static void printer_lack_graph(Printer *printer, const Budget *budget) {
    outlet_lack(&printer->outlet, budget->shortage, "has too many distinct subterms");
}

Status printer_write_graph(Printer *printer, Graph *graph, GraphTerm term) {
    /* The graph may be another's, who need not have given it a way to be stopped. */
    Budget *budget = graph_allowance(graph);
    bool (*stopped)(void) = budget->stopped;
    if (printer->options.stopped)
        budget->stopped = printer->options.stopped;
    if (printer->outlet.busy && !printer_show_graph(printer, graph, term))
        printer_lack_graph(printer, budget);
    budget->stopped = stopped;
    return printer->outlet.status;
}

static void printer_gather(Printer *printer, const Piece *pieces, size_t count) {
    Budget *budget = &printer->outlet.budget;
    if (!printer->graph && (printer->graph = graph_open_within(budget)))
        printer->builder = graph_builder_open(printer->graph, true);
    GraphTerm term = GRAPH_NONE;
    if (!printer->builder || !graph_builder_write(printer->builder, pieces, count, &term)) {
        printer_lack_graph(printer, budget);
    } else if (term != GRAPH_NONE) {
        graph_builder_close(printer->builder);
        printer->builder = NULL;
        printer_write_graph(printer, printer->graph, term);
    }
    if (!printer->outlet.busy)
        printer_drop_graph(printer);
}

Status printer_write(Printer *printer, const Piece *pieces, size_t count) {
    if (!printer->options.eta && printer->options.format != FORMAT_LET)
        printer_hand_on(printer, pieces, count);
    else if (printer->outlet.busy)
        printer_gather(printer, pieces, count);
    return printer->outlet.status;
}

Status printer_write_line(Printer *printer, const char *text) {
    if (printer->outlet.busy) {
        outlet_put_text(&printer->outlet, text);
        outlet_end_line(&printer->outlet);
    }
    return printer->outlet.status;
}

Status printer_draw(Printer *printer, const CodeTable *table, Position marked) {
    diagram_release(&printer->diagram, &printer->outlet);
    if (printer->outlet.busy)
        diagram_write_table(&printer->diagram, &printer->outlet, table, marked);
    return printer->outlet.status;
}

Status printer_flush(Printer *printer) {
    return outlet_flush(&printer->outlet) ? STATUS_OK : STATUS_TROUBLE;
}

const char *printer_text(const Printer *printer, size_t *size) {
    *size = (size_t)(printer->outlet.at - printer->outlet.buffer);
    return printer->outlet.buffer;
}

const char *printer_problem(const Printer *printer) {
    return printer->outlet.problem;
}

size_t printer_memory_left(const Printer *printer) {
    return printer->outlet.budget.cap - printer->outlet.budget.used;
}

Status printer_close(Printer *printer) {
    printer_end_line(printer);
    Status status = printer_flush(printer);
    printer_release(printer);
    outlet_close(&printer->outlet);
    free(printer);
    return status;
}
