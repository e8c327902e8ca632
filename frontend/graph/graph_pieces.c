/* Both directions keep a stack of their own, so a term may have any depth. */
#include "frontend/graph/graph_pieces.h"

/* Hands a finished subterm to the innermost frame, and so on while that completes the frame. */
static void graph_builder_finish(GraphBuilder *builder, GraphTerm term) {
    for (; builder->frames.count > 0; builder->frames.count--) {
        GraphBuilderFrame *frame = &ARRAY_LAST(builder->frames);
        if (frame->arguments == 0) {
            term = graph_with_body(builder->graph, frame->term, term);
            builder->depth--;
        } else {
            term = frame->term = graph_application(builder->graph, frame->term, term);
            if (--frame->arguments > 0)
                return;
        }
        if (term == GRAPH_NONE)
            return;
    }
    builder->whole = term;
}

static void graph_builder_take(GraphBuilder *builder, Piece piece) {
    Graph *graph = builder->graph;
    GraphBuilderFrame frame = {0};
    if (piece.kind == PIECE_ABSTRACTION) {
        frame.term =
            graph_abstraction(graph, builder->named ? piece.name : NULL, graph_variable(graph, 0));
        if (++builder->depth == INT32_MAX)
            budget_fail(graph_budget(graph), SHORTAGE_SYSTEM);
    } else {
        frame.term = piece.kind == PIECE_CONSTANT
                         ? graph_constant(graph, piece.name)
                         : graph_variable(graph, builder->depth - 1 - (uint32_t)piece.level);
        frame.arguments = piece.arity;
    }
    if (piece.kind != PIECE_ABSTRACTION && piece.arity == 0)
        graph_builder_finish(builder, frame.term);
    else
        (void)BUDGET_PUSH(graph_budget(graph), builder->frames, frame);
}

bool graph_builder_write(GraphBuilder *builder, const Piece *pieces, size_t count) {
    const Budget *budget = graph_budget(builder->graph);
    for (size_t i = 0; i < count && !budget->shortage && builder->whole == GRAPH_NONE; i++)
        graph_builder_take(builder, pieces[i]);
    return !budget->shortage;
}

static Piece graph_walk_step(GraphWalk *walk, Budget *budget) {
    WalkPlace place = ARRAY_POP(walk->pending);
    GraphNode node = graph_node(walk->graph, place.term);
    if (node.kind == GRAPH_ABSTRACTION) {
        walk->pending.items[walk->pending.count++] = (WalkPlace){node.body, place.depth + 1};
        return (Piece){.kind = PIECE_ABSTRACTION, .name = node.name ? node.name : "x"};
    }
    uint32_t arity = 0;
    for (; node.kind == GRAPH_APPLICATION; node = graph_node(walk->graph, node.function), arity++)
        if (!BUDGET_PUSH(budget, walk->pending, (WalkPlace){node.argument, place.depth}))
            break;
    if (node.kind == GRAPH_CONSTANT)
        return (Piece){.kind = PIECE_CONSTANT, .name = node.name, .arity = arity};
    return (Piece){.kind = PIECE_VARIABLE, .level = place.depth - 1 - node.index, .arity = arity};
}

size_t graph_walk_next(GraphWalk *walk, Piece *pieces, size_t capacity) {
    Budget *budget = graph_budget(walk->graph);
    size_t stored = 0;
    while (stored < capacity && walk->pending.count > 0 && budget_tick(budget))
        pieces[stored++] = graph_walk_step(walk, budget);
    return budget->shortage ? 0 : stored;
}
