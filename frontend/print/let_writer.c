/* Writes the shares that graph/sharing.h finds. The lets that belong under an abstraction open
 * its body: \x.let a = t; b = u in v. A stack of tasks takes the place of recursion. */
#include "frontend/print/let_writer.h"

#include "frontend/graph/graph_nodes.h"
#include "frontend/graph/sharing.h"

typedef enum {
    LET_TASK_USE,      /* a share, by its name if it has one */
    LET_TASK_ARGUMENT, /* the same after a space, in parentheses if it needs them */
    LET_TASK_CLOSE,    /* the parenthesis */
    LET_TASK_NEXT,     /* what follows the definition of a share */
    LET_TASK_LEAVE     /* the end of an abstraction's scope */
} LetTaskKind;

typedef struct {
    LetTaskKind kind;
    uint32_t share;
} LetTask;

/* Where a share's names are among the namer's binders. */
typedef struct {
    uint32_t let, binder;
} LetLevels;

typedef struct {
    TextSink *sink;
    BinderNamer *namer;
    bool unicode;
    const char *let_name;
    Graph *graph;
    SharedTerms shares;
    ARRAY(LetLevels) levels;
    ARRAY(LetTask) tasks;
} LetWriter;

const char *let_writer_name(const CodeTable *tables, size_t count) {
    static const char names[][2] = {"s", "t", "u", "v", "w", "p", "q", "r", "S", "T", "U", "V"};
    bool taken[UINT8_MAX + 1] = {false};
    for (size_t i = 0; i < count; i++) {
        for (uint32_t j = 0; j < tables[i].name_count; j++) {
            const char *name = tables[i].names[j];
            if (name[0] && strspn(name + 1, "0123456789_") == strlen(name + 1))
                taken[(uint8_t)name[0]] = true;
        }
    }
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++)
        if (!taken[(uint8_t)names[i][0]])
            return names[i];
    return "shared";
}

static void let_writer_push(LetWriter *writer, LetTaskKind kind, uint32_t share) {
    if (!BUDGET_PUSH(&writer->sink->budget, writer->tasks, (LetTask){kind, share}))
        sink_too_deep(writer->sink);
}

/* Starts the next let under an abstraction, or its body if `let` is 0. This function and the two
 * below return the share to write out in full next, or 0 to go on with the tasks. */
static uint32_t let_writer_next_let(LetWriter *writer, uint32_t owner, uint32_t let, bool first) {
    if (let == 0) {
        sink_put_text(writer->sink, first ? "" : " in ");
        let_writer_push(writer, LET_TASK_USE, writer->shares.items[owner].children[0]);
        return 0;
    }
    sink_put_text(writer->sink, first ? "let " : "; ");
    writer->levels.items[let].let = (uint32_t)writer->namer->scope.count;
    (void)namer_bind(writer->namer, writer->sink, writer->let_name);
    sink_put_text(writer->sink, " = ");
    let_writer_push(writer, LET_TASK_NEXT, let);
    return let;
}

/* Writes the root of a share, and pushes tasks for the rest. */
static uint32_t let_writer_expand(LetWriter *writer, uint32_t number) {
    SharedTerm share = writer->shares.items[number];
    GraphNode node = graph_node(writer->graph, share.term);
    if (node.kind == GRAPH_ABSTRACTION) {
        writer->levels.items[number].binder = (uint32_t)writer->namer->scope.count;
        sink_put_lambda(writer->sink, writer->unicode);
        (void)namer_bind(writer->namer, writer->sink, node.name ? node.name : "x");
        sink_put(writer->sink, '.');
        let_writer_push(writer, LET_TASK_LEAVE, number);
        return let_writer_next_let(writer, number, share.first_let, true);
    }
    if (node.kind == GRAPH_APPLICATION) {
        let_writer_push(writer, LET_TASK_ARGUMENT, share.children[1]);
        let_writer_push(writer, LET_TASK_USE, share.children[0]);
    } else if (node.kind == GRAPH_VARIABLE) {
        namer_put(writer->namer, writer->sink, writer->levels.items[share.owner].binder);
    } else {
        sink_put_text(writer->sink, node.name);
    }
    return 0;
}

static uint32_t let_writer_do(LetWriter *writer, LetTask task) {
    SharedTerm share = writer->shares.items[task.share];
    switch (task.kind) {
    case LET_TASK_CLOSE:
        sink_put(writer->sink, ')');
        return 0;
    case LET_TASK_NEXT:
        return let_writer_next_let(writer, share.owner, share.next_let, false);
    case LET_TASK_LEAVE:
        namer_leave(writer->namer, writer->levels.items[task.share].binder);
        return 0;
    case LET_TASK_ARGUMENT:
        sink_put(writer->sink, ' ');
        if (!share.repeated && share.children[0] != 0) {
            sink_put(writer->sink, '(');
            let_writer_push(writer, LET_TASK_CLOSE, 0);
        }
        break;
    case LET_TASK_USE:
        break;
    }
    if (!share.repeated)
        return task.share;
    namer_put(writer->namer, writer->sink, writer->levels.items[task.share].let);
    return 0;
}

bool let_writer_write(TextSink *sink, BinderNamer *namer, bool unicode, const char *let_name,
                      Graph *graph, GraphTerm term) {
    LetWriter writer = {sink, namer, unicode, let_name, .graph = graph};
    Budget *budget = graph_budget(graph);
    bool good = sharing_find(graph, term, &writer.shares) &&
                BUDGET_EXTEND(budget, writer.levels, writer.shares.count);
    uint32_t next =
        good ? let_writer_next_let(&writer, 0, writer.shares.items[0].first_let, true) : 0;
    while (good && sink->busy) {
        if (next != 0)
            next = let_writer_expand(&writer, next);
        else if (writer.tasks.count > 0)
            next = let_writer_do(&writer, ARRAY_POP(writer.tasks));
        else
            sink_end_line(sink);
        good = !sink->busy || budget_tick(budget);
    }
    BUDGET_FREE(budget, writer.shares);
    BUDGET_FREE(budget, writer.levels);
    BUDGET_FREE(&sink->budget, writer.tasks);
    return good;
}
