/* Graphs, and the formats that go by way of one, against plain recursion on trees. */
#include "frontend/graph/graph_pieces.h"
#include "tests/support/readback.h"
#include "tests/support/tap.h"

enum { ROUNDS = 3000, MAX_TREES = 4000, MEMORY = 1 << 28, DEEP = 50000 };

typedef struct Tree Tree;
struct Tree {
    CodeKind kind;
    const char *name;
    const Tree *binder, *first, *second;
};

static Tree trees[MAX_TREES];
static size_t tree_count;

static const char *const names[] = {"x", "y", "s", "x1", "ok?", "k", "s1"};
static const CodeNode constants[] = {5 << 2 | CODE_CONSTANT, 6 << 2 | CODE_CONSTANT};
static const CodeTable source = {constants, 2, names, 7};

static void require(bool condition) {
    if (!condition)
        abort();
}

static uint32_t random_below(uint32_t bound) {
    static uint64_t state = 7;
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(state >> 33) % bound;
}

static Tree *make(Tree tree) {
    require(tree_count < MAX_TREES);
    trees[tree_count] = tree;
    return &trees[tree_count++];
}

typedef struct {
    const Tree *binders[64];
    uint32_t depth;
    bool open;
} Scope;

/* NOLINTBEGIN(misc-no-recursion): the trees are small */
static const Tree *random_normal(Scope *scope, uint32_t fuel);

static const Tree *random_neutral(Scope *scope, uint32_t fuel) {
    if (fuel > 1)
        return make((Tree){CODE_APPLICATION, .first = random_neutral(scope, random_below(fuel)),
                           .second = random_normal(scope, fuel / 2)});
    if (scope->depth == 0 || (scope->open && random_below(6) == 0))
        return make((Tree){CODE_CONSTANT, .name = names[5 + random_below(2)]});
    uint32_t level = random_below(random_below(2) ? scope->depth : (scope->depth + 1) / 2);
    return make((Tree){CODE_VARIABLE, .binder = scope->binders[level]});
}

/* The η-expansion of a neutral term, in which the new arguments may be expanded too. */
static const Tree *random_expansion(const Tree *neutral) {
    if (random_below(5) < 3)
        return neutral;
    Tree *binder = make((Tree){CODE_ABSTRACTION, .name = names[random_below(7)]});
    const Tree *argument = random_expansion(make((Tree){CODE_VARIABLE, .binder = binder}));
    binder->first =
        random_expansion(make((Tree){CODE_APPLICATION, .first = neutral, .second = argument}));
    return binder;
}

static const Tree *random_normal(Scope *scope, uint32_t fuel) {
    if ((scope->depth > 0 || scope->open) && (scope->depth > 12 || random_below(5) < 3)) {
        const Tree *neutral = random_neutral(scope, fuel);
        return tree_count < MAX_TREES / 8 && random_below(2) ? random_expansion(neutral) : neutral;
    }
    Tree *binder = make((Tree){CODE_ABSTRACTION, .name = names[random_below(7)]});
    scope->binders[scope->depth++] = binder;
    binder->first = random_normal(scope, fuel);
    scope->depth--;
    return binder;
}

static bool mentions(const Tree *tree, const Tree *binder) {
    return tree && (tree->binder == binder || mentions(tree->first, binder) ||
                    mentions(tree->second, binder));
}

/* In place, so that the variables still point at their binders. */
static const Tree *reduce_eta(const Tree *tree) {
    if (!tree)
        return NULL;
    Tree *changed = &trees[tree - trees];
    const Tree *body = changed->first = reduce_eta(tree->first);
    changed->second = reduce_eta(tree->second);
    bool redex = tree->kind == CODE_ABSTRACTION && body && body->kind == CODE_APPLICATION &&
                 body->second->binder == tree && !mentions(body->first, tree);
    return redex ? body->first : tree;
}

static void add_pieces(const Tree *tree, uint32_t arity, Scope *scope, PieceArray *pieces) {
    Piece piece = {.name = tree->name, .arity = arity, .kind = PIECE_CONSTANT};
    if (tree->kind == CODE_APPLICATION) {
        add_pieces(tree->first, arity + 1, scope, pieces);
        add_pieces(tree->second, 0, scope, pieces);
    } else if (tree->kind == CODE_ABSTRACTION) {
        piece.kind = PIECE_ABSTRACTION;
        require(ARRAY_PUSH(*pieces, piece) && scope->depth < 64);
        scope->binders[scope->depth++] = tree;
        add_pieces(tree->first, 0, scope, pieces);
        scope->depth--;
    } else {
        for (uint32_t level = 0; level < scope->depth; level++)
            if (scope->binders[level] == tree->binder)
                piece = (Piece){.level = level, .arity = arity, .kind = PIECE_VARIABLE};
        require(ARRAY_PUSH(*pieces, piece));
    }
}

/* Unlike a stream, it makes arguments first, and leaves nodes behind that are no subterms. */
static GraphTerm build_from_holes(Graph *graph, const Tree *tree) {
    if (tree->kind == CODE_CONSTANT)
        return graph_constant(graph, tree->name);
    if (tree->kind == CODE_VARIABLE)
        return graph_hole(graph, (uint32_t)(tree->binder - trees));
    if (tree->kind == CODE_ABSTRACTION)
        return graph_bind(graph, tree->name, (uint32_t)(tree - trees),
                          build_from_holes(graph, tree->first));
    GraphFilling fillings[2] = {{MAX_TREES, build_from_holes(graph, tree->second)}};
    fillings[1] = (GraphFilling){MAX_TREES + 1, build_from_holes(graph, tree->first)};
    GraphTerm function = graph_hole(graph, MAX_TREES + 1);
    GraphTerm shape = graph_application(graph, function, graph_hole(graph, MAX_TREES));
    return graph_substitute(graph, shape, fillings, 2);
}

static Position end_of(const CodeTable *table, Position at) {
    CodeKind kind = code_kind(table, at);
    if (kind == CODE_ABSTRACTION || kind == CODE_APPLICATION)
        return end_of(table, kind == CODE_ABSTRACTION ? at + 1 : code_link(table, at));
    return at + 1;
}
/* NOLINTEND(misc-no-recursion) */

static PieceArray pieces_of(const Tree *tree) {
    PieceArray pieces = {0};
    add_pieces(tree, 0, &(Scope){0}, &pieces);
    return pieces;
}

static bool same_subterm(const CodeTable *table, Position a, Position b) {
    for (Position i = 0, size = end_of(table, a) - a; i < size; i++) {
        CodeKind kind = code_kind(table, a + i);
        uint32_t link = code_link(table, a + i);
        if (kind != code_kind(table, b + i))
            return false;
        if ((kind == CODE_VARIABLE || kind == CODE_CONSTANT) &&
            code_link(table, b + i) != (kind == CODE_VARIABLE && link >= a ? link - a + b : link))
            return false;
    }
    return true;
}

/* No subterm comes twice, and each redex binds a variable that does. */
static bool shares_exactly(const CodeTable *table, unsigned *lets) {
    for (Position a = 0; a < table->size; a++) {
        bool redex =
            code_kind(table, a) == CODE_APPLICATION && code_kind(table, a + 1) == CODE_ABSTRACTION;
        unsigned uses = 0;
        for (Position b = a + 1; b < table->size; b++) {
            if (end_of(table, a) > a + 1 && same_subterm(table, a, b))
                return false;
            uses += table->nodes[b] == code_node(CODE_VARIABLE, a + 1);
        }
        if (redex && uses < 2)
            return false;
        *lets += redex;
    }
    return true;
}

/* Each format has two printers, with and without η, which are used again and again. */
static Printer *printers[FORMAT_SVG + 1][2];

/* The text or the problem, to free. From the pieces, or if there are none from the graph. */
static char *show(Format format, bool eta, const PieceArray *pieces, Graph *graph, GraphTerm term) {
    Printer **printer = &printers[format][eta];
    if (!*printer)
        *printer = printer_create(
            NULL, &(PrintOptions){format, .eta = eta, .quiet = true, .max_memory = MEMORY});
    require(*printer && printer_begin(*printer, &source, 1) == STATUS_OK);
    Status status = pieces ? printer_write(*printer, pieces->items, pieces->count)
                           : printer_write_graph(*printer, graph, term);
    size_t size = 0;
    const char *text = printer_text(*printer, &size);
    char *copy = status == STATUS_OK ? strndup(text, size) : strdup(printer_problem(*printer));
    require(copy);
    return copy;
}

static bool same_text(char *got, char *expected) {
    bool same = strcmp(got, expected) == 0;
    if (!same)
        tap_note("got %.300s, not %.300s", got, expected);
    free(got);
    free(expected);
    return same;
}

static bool let_holds(const PieceArray *pieces, unsigned *lets) {
    char *text = show(FORMAT_LET, false, pieces, NULL, 0);
    Terms terms = {0};
    PieceArray again = {0};
    bool holds =
        read_text("let", text, strlen(text), &(ReadOptions){.open = true}, &terms) == STATUS_OK &&
        terms.count == 1 && shares_exactly(terms.tables, lets) &&
        readback_normalize(terms.tables, 1000000, &again) &&
        same_text(show(FORMAT_DEBRUIJN, false, &again, NULL, 0),
                  show(FORMAT_DEBRUIJN, false, pieces, NULL, 0));
    if (!holds)
        tap_note("%s", text);
    ARRAY_FREE(again);
    terms_free(&terms);
    free(text);
    return holds;
}

static bool bits_hold(const PieceArray *pieces) {
    char *blc = show(FORMAT_BLC, false, pieces, NULL, 0);
    char *bits = show(FORMAT_BITS, false, pieces, NULL, 0);
    bool holds = blc[0] == '0' ? strtoull(bits, NULL, 10) == strlen(blc) - 1
                               : strstr(bits, "free variable") != NULL;
    free(blc);
    free(bits);
    return holds;
}

static GraphTerm build_from_pieces(Graph *graph, const PieceArray *pieces, bool named) {
    GraphBuilder builder = {graph, named, .whole = GRAPH_NONE};
    for (size_t i = 0; i < pieces->count; i++)
        require(builder.whole == GRAPH_NONE && graph_builder_write(&builder, &pieces->items[i], 1));
    BUDGET_FREE(graph_budget(graph), builder.frames);
    return builder.whole;
}

static void test_random_terms(void) {
    unsigned numbers = 0, routes = 0, etas = 0, reduced = 0, let_forms = 0, lets = 0, bits = 0;
    for (unsigned round = 0; round < ROUNDS; round++) {
        tree_count = 0;
        const Tree *tree = random_normal(&(Scope){.open = round % 3 == 0}, 1 + random_below(24));
        PieceArray pieces = pieces_of(tree);
        Graph *graph = graph_open(&(Budget){.cap = MEMORY});
        require(graph);
        GraphTerm term = build_from_holes(graph, tree);
        numbers += term != GRAPH_NONE && term == build_from_pieces(graph, &pieces, true);
        let_forms += let_holds(&pieces, &lets);
        bits += bits_hold(&pieces);

        PieceArray shorter = pieces_of(reduce_eta(tree));
        reduced += shorter.count < pieces.count;
        Format format = (Format)(round / 2 % (FORMAT_SVG + 1));
        routes += same_text(show(format, round % 2, NULL, graph, term),
                            show(format, round % 2, &pieces, NULL, 0));
        etas +=
            graph_eta(graph, term) == build_from_pieces(graph, &shorter, true) &&
            same_text(show(format, true, &pieces, NULL, 0), show(format, false, &shorter, NULL, 0));
        graph_close(graph);
        ARRAY_FREE(pieces);
        ARRAY_FREE(shorter);
    }
    tap_equal_number(numbers, ROUNDS, "a term has one number, from pieces or from holes");
    tap_equal_number(routes, ROUNDS, "each format has one text, from pieces or from a graph");
    tap_equal_number(etas, ROUNDS, "eta agrees with a reduction of the tree");
    tap_equal_number(let_forms, ROUNDS, "lets read back, and bind just the repeated subterms");
    tap_equal_number(bits, ROUNDS, "bits is the length of blc");
    tap_ok(reduced > ROUNDS / 2 && lets > ROUNDS / 4, "many had redexes and repeats");
}

static void check_graph(Graph *graph, GraphTerm term, Format format, bool eta, const char *expected,
                        const char *description) {
    char *text = show(format, eta, NULL, graph, term);
    tap_equal_text(text, expected, "%s", description);
    free(text);
}

/* \y.T(depth), where T(n + 1) = \x.y T(n) (\s.T(n)) x and T(0) = y. Each T is at many depths. */
static GraphTerm doubled(Graph *graph, unsigned depth) {
    GraphTerm y = graph_hole(graph, 0), term = y;
    for (unsigned i = 0; i < depth; i++) {
        term = graph_application(graph, graph_application(graph, y, term),
                                 graph_abstraction(graph, "s", term));
        term = graph_bind(graph, "x", 1, graph_application(graph, term, graph_hole(graph, 1)));
    }
    return graph_bind(graph, "y", 0, term);
}

static void test_huge_terms(void) {
    Graph *graph = graph_open(&(Budget){.cap = MEMORY});
    require(graph);
    check_graph(graph, doubled(graph, 3), FORMAT_LET, true,
                "\\y.let t = y y (\\s.y); t1 = y t (\\s.t) in y t1 (\\s.t1)\n",
                "a subterm at several depths is bound once");
    GraphTerm term = doubled(graph, 100);
    check_graph(graph, term, FORMAT_SIZE, false, "10141204801825835211973625643002\n",
                "the size 8 * 2^100 - 6");
    check_graph(graph, term, FORMAT_SIZE, true, "6338253001141147007483516026877\n",
                "the size 5 * 2^100 - 3, after eta");
    char *text = show(FORMAT_LET, false, NULL, graph, term);
    tap_ok(text[0] == '\\' && strlen(text) < 4000, "its lets take a few bytes a level");
    free(text);
    check_graph(graph, term, FORMAT_SVG, false,
                "the term is too large to draw: it has over 100000 nodes", "it is not drawn");
    check_graph(graph, term, FORMAT_BOOL, false, "the normal form is not a boolean", "nor walked");
    graph_close(graph);
}

/* Renumbering, or listing free variables, at each binder would be quadratic and pass the cap. */
static void test_deep_terms(void) {
    Graph *graph = graph_open(&(Budget){.cap = MEMORY / 8});
    require(graph);
    GraphTerm wide = graph_variable(graph, DEEP), nested = wide, zero = graph_variable(graph, 0);
    for (uint32_t i = DEEP; i-- > 0;)
        wide = graph_application(graph, wide, graph_variable(graph, i));
    for (uint32_t i = DEEP; i > 0; i--) {
        wide = graph_abstraction(graph, "x", wide);
        nested = graph_application(graph, graph_variable(graph, i), nested);
        nested = graph_abstraction(graph, "x", graph_application(graph, nested, zero));
    }
    check_graph(graph, graph_abstraction(graph, "y", wide), FORMAT_LET, true, "\\y.y\n",
                "eta drops 50,000 binders in a row");
    check_graph(graph, graph_abstraction(graph, "y", nested), FORMAT_SIZE, true, "100002\n",
                "and 50,000 nested ones");
    graph_close(graph);
}

static bool always(void) {
    return true;
}

static void test_limits(void) {
    for (int stop = 0; stop < 2; stop++) {
        Budget budget = {.cap = stop ? MEMORY : 10000, .stopped = stop ? always : NULL};
        Graph *graph = graph_open(&budget);
        require(graph);
        tap_ok(doubled(graph, 1000) == GRAPH_NONE && graph_variable(graph, 0) == GRAPH_NONE &&
                   (stop || budget.used <= 10000),
               stop ? "a graph can be stopped" : "a graph keeps under its cap");
        graph_close(graph);
    }
    for (int stop = 0; stop < 2; stop++) {
        Graph *graph = graph_open(&(Budget){.cap = MEMORY});
        PrintOptions options = {.quiet = true, .max_memory = 1 << 20, .stopped = stop ? always : 0};
        Printer *printer = printer_create(NULL, &options);
        require(graph && printer && printer_begin(printer, NULL, 0) == STATUS_OK);
        Status status = printer_write_graph(printer, graph, doubled(graph, 100));
        tap_ok(status == STATUS_LIMIT && (stop ? !*printer_problem(printer)
                                               : !!strstr(printer_problem(printer), "too long")),
               stop ? "so can a printer, without a word" : "so does text in memory");
        size_t size = 0;
        tap_ok(printer_begin(printer, NULL, 0) == STATUS_OK &&
                   printer_memory_left(printer) == options.max_memory &&
                   printer_write_line(printer, "1") == STATUS_OK &&
                   memcmp(printer_text(printer, &size), "1\n", 2) == 0 && size == 2,
               "and the next term starts afresh");
        printer_close(printer);
        graph_close(graph);
    }
}

int main(void) {
    test_random_terms();
    test_huge_terms();
    test_deep_terms();
    test_limits();
    for (int format = FORMAT_NAMED; format <= FORMAT_SVG; format++)
        for (int eta = 0; eta < 2; eta++)
            if (printers[format][eta])
                printer_close(printers[format][eta]);
    return tap_done();
}
