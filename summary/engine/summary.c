/* Summaries as an engine: the phases that lead from a table to the answer that is wanted. */
#include "summary/engine/summary_counts.h"

enum {
    WORK_PER_TURN = 2048, /* some tens of microseconds */
    /* For nat and bits, this many pieces come before the totals. A normal form that the printer
     * will refuse is mostly refused by then, and it may be endless and have no totals. */
    FIRST_PIECES = 16,
    BYTES_OF_A_NODE = 8 /* no graph takes fewer */
};

/* Appends a table to the one being joined. */
static void append_table(CodeTable *joined, CodeNode *nodes, const char **names,
                         const CodeTable *table) {
    for (Position at = 0; at < table->size; at++) {
        CodeKind kind = code_kind(table, at);
        bool named = kind == CODE_ABSTRACTION || kind == CODE_CONSTANT;
        nodes[joined->size + at] =
            code_node(kind, code_link(table, at) + (named ? joined->name_count : joined->size));
    }
    for (uint32_t i = 0; i < table->name_count; i++)
        names[joined->name_count++] = table->names[i];
    joined->size += table->size;
}

/* The term applied to its arguments, as one table. Unlike terms_apply, this does not copy the
 * names, because pieces point to them and must outlive the summary. */
static CodeTable applied_table(Workspace *space, const AppliedTerm *subject) {
    size_t count = subject->argument_count;
    size_t size = count + subject->table->size, name_count = subject->table->name_count;
    for (size_t i = 0; i < count; i++) {
        size += subject->arguments[i].size;
        name_count += subject->arguments[i].name_count;
    }
    if (size > UINT32_MAX / 4 || name_count > UINT32_MAX / 4)
        pool_exhausted(&space->pool);
    CodeNode *nodes = workspace_alloc(space, size * sizeof *nodes);
    const char **names = (const char **)workspace_alloc(space, name_count * sizeof(char *));
    CodeTable joined = {nodes, (uint32_t)count, names, 0};
    append_table(&joined, nodes, names, subject->table);
    for (size_t i = 0; i < count; i++) {
        nodes[count - 1 - i] = code_node(CODE_APPLICATION, joined.size);
        append_table(&joined, nodes, names, &subject->arguments[i]);
    }
    return joined;
}

static void load(Summary *summary) {
    const AppliedTerm *subject = &summary->subject;
    CodeTable table =
        subject->argument_count ? applied_table(&summary->heap.space, subject) : *subject->table;
    thunk_heap_start(&summary->heap, &table);
    summary->phase = PHASE_SCAN;
}

static void scan(Summary *summary) {
    if (thunk_heap_scan(&summary->heap))
        return;
    summary->root = thunk_capture(&summary->heap, 0);
    unfold_start(&summary->unfolding, summary->root);
    Goal goal = summary->request.goal;
    if (goal == GOAL_PIECES)
        summary->pieces_left = UINT64_MAX;
    else if ((goal == GOAL_NAT || goal == GOAL_BITS) && !summary->request.eta)
        summary->pieces_left = FIRST_PIECES;
    summary->phase = PHASE_UNFOLD;
}

/* True if it has found a piece. */
static bool unfold(Summary *summary, Piece *piece) {
    if (!summary->unfolding.pending.count) {
        summary->tally = &summary->unfolding.tally;
        summary->phase = PHASE_CONCLUDE;
    } else if (!summary->pieces_left) {
        totals_start(&summary->totalling, summary->root);
        summary->phase = PHASE_TOTAL;
    } else if (unfold_step(&summary->unfolding, piece)) {
        summary->pieces_left--;
        if (!summary_counts_exceed_limit(summary, true))
            return true;
        summary->state = OUTCOME_OUT_OF_STEPS;
    }
    return false;
}

/* Sets `numeral`, by looking under the two abstractions that a numeral has. False if that needs
 * more steps first. */
static bool recognize_numeral(Summary *summary) {
    if (summary->tally->abstractions != 2)
        return true;
    Thunk *thunk = summary->root;
    uint32_t binders[2];
    for (size_t i = 0; i < 2; i++) {
        if (!force(&summary->forcing, thunk))
            return false;
        if (!thunk_is_abstraction(thunk))
            return true;
        Thunk *abstraction = thunk->head;
        thunk = thunk_body(&summary->heap, abstraction);
        binders[i] = abstraction->binder->hole;
    }
    if (!thunk->totals) {
        totals_start(&summary->totalling, thunk);
        return false;
    }
    /* The body is f (... (f x)) if the only applied variable is f, and the only other is one x. */
    summary->numeral = true;
    for (uint32_t i = 0; i < thunk->totals->use_count; i++) {
        HoleUse use = thunk->totals->uses[i];
        summary->numeral &= use.hole == binders[!use.applied] && (use.applied || use.count == 1);
    }
    return true;
}

static void start_sharing(Summary *summary) {
    Workspace *space = &summary->heap.space;
    if (summary->numeral && summary->tally->applications > space->pool.budget.cap / BYTES_OF_A_NODE)
        pool_exhausted(&space->pool);
    if (!summary->sharing.graph)
        summary->sharing.graph = summary->request.graph = graph_open(&summary->graph_budget);
    if (!summary->sharing.graph)
        pool_exhausted(&space->pool);
    share_start(&summary->sharing, summary->root);
}

static void share(Summary *summary) {
    if (summary->sharing.pending.count) {
        share_step(&summary->sharing);
    } else if (!summary->root->totals->term) {
        start_sharing(summary);
    } else {
        summary->request.answered = true;
        summary->request.root = share_term(summary->root);
        summary->phase = PHASE_CONCLUDE;
    }
}

static Number wanted_number(Summary *summary) {
    Workspace *space = &summary->heap.space;
    const Tally *tally = summary->tally;
    if (summary->request.goal == GOAL_NAT)
        return tally->applications;
    /* A normal form has one more variable than it has applications. In bits, a variable takes 1
     * more than its index, and any other node takes 2. */
    bool bits = summary->request.goal == GOAL_BITS;
    Number number = number_add(space, 1, bits ? summary->root->totals->indices : 0);
    number = number_add_product(space, number, tally->abstractions, bits ? 2 : 1);
    return number_add_product(space, number, tally->applications, bits ? 3 : 2);
}

static void answer(Summary *summary) {
    ResultRequest *request = &summary->request;
    bool refused = request->goal == GOAL_NAT && !summary->numeral;
    bool has_constants = summary->root->totals->use_count > 0;
    bool out_of_steps = summary_counts_exceed_limit(summary, true);
    bool eta_normal = summary->numeral && summary->tally->applications != 1;

    if (!request->eta &&
        ((refused && out_of_steps) || (request->goal == GOAL_BITS && has_constants))) {
        /* The outcome depends on the piece at which the printer refuses, so give it the pieces. */
        summary->pieces_left = UINT64_MAX;
        summary->phase = PHASE_UNFOLD;
    } else if (out_of_steps) {
        summary->state = OUTCOME_OUT_OF_STEPS;
    } else if (request->goal == GOAL_GRAPH || (request->eta && !eta_normal)) {
        summary->phase = PHASE_SHARE;
    } else {
        if (!refused)
            request->number = number_text(&summary->heap.space, wanted_number(summary));
        request->answered = true;
        summary->phase = PHASE_CONCLUDE;
    }
}

static void conclude(Summary *summary) {
    if (summary_counts_write_next(summary))
        return;
    if (summary->request.answered)
        *summary->options.request = summary->request;
    summary->state = OUTCOME_FINISHED;
}

/* True if it has found a piece. */
static bool step(Summary *summary, Piece *piece) {
    if (summary->forcing.tasks.count) {
        force_step(&summary->forcing);
        return false;
    }
    if (summary->totalling.sums.count) {
        totals_step(&summary->totalling);
        return false;
    }
    switch (summary->phase) {
    case PHASE_LOAD:
        load(summary);
        break;
    case PHASE_SCAN:
        scan(summary);
        break;
    case PHASE_UNFOLD:
        return unfold(summary, piece);
    case PHASE_TOTAL:
        summary->tally = &summary->root->totals->tally;
        summary->phase = PHASE_RECOGNIZE;
        break;
    case PHASE_RECOGNIZE:
        if (recognize_numeral(summary))
            answer(summary);
        break;
    case PHASE_SHARE:
        share(summary);
        break;
    case PHASE_CONCLUDE:
        conclude(summary);
        break;
    }
    return false;
}

typedef struct {
    Summary *summary;
    Piece *pieces;
    size_t capacity, count;
} SummaryTurn;

static void take_turn(void *context) {
    SummaryTurn *turn = context;
    Summary *summary = turn->summary;
    Workspace *space = &summary->heap.space;
    for (uint64_t end = workspace_work(space) + WORK_PER_TURN;
         summary->state == OUTCOME_RUNNING && workspace_work(space) < end &&
         turn->count < turn->capacity;
         space->steps++) {
        Piece piece;
        if (step(summary, &piece) && turn->pieces)
            turn->pieces[turn->count++] = piece;
    }
    /* Adding up the counts takes time for each task and sum under way, so wait until as much work
     * has been done since the last time. */
    size_t under_way = summary->forcing.tasks.count + summary->totalling.sums.count;
    if (summary->state == OUTCOME_RUNNING && summary->phase != PHASE_RECOGNIZE &&
        workspace_work(space) - summary->checked_at > under_way) {
        summary->checked_at = workspace_work(space);
        summary->work.recent = summary_counts(&summary->work.engine);
        if (summary_counts_exceed_limit(summary, false))
            summary->state = OUTCOME_OUT_OF_STEPS;
    }
}

static Outcome summary_advance(Engine *engine, Piece *pieces, size_t capacity, size_t *count) {
    Summary *summary = (Summary *)engine;
    SummaryTurn turn = {summary, pieces, capacity, 0};
    summary->heap.space.pool.budget.cap = summary->work.cap;
    if (!pool_try(&summary->heap.space.pool, take_turn, &turn))
        summary->state = summary_counts_exceed_limit(summary, false) ? OUTCOME_OUT_OF_STEPS
                                                                     : OUTCOME_OUT_OF_MEMORY;
    *count = turn.count;
    summary->work.vast = summary->totalling.most_applications > MACHINE_REACH;
    return summary->state;
}

static size_t summary_memory(const Engine *engine) {
    return ((const Summary *)engine)->heap.space.pool.budget.used;
}

static void summary_close(Engine *engine) {
    Summary *summary = (Summary *)engine;
    graph_close(summary->request.graph);
    thunk_heap_end(&summary->heap);
    pool_close(&summary->heap.space.pool);
    free(summary);
}

SummaryWork *summary_open(const AppliedTerm *subject, const EngineOptions *options) {
    Summary *summary = malloc(sizeof *summary);
    if (!summary)
        return NULL;
    *summary = (Summary){.work.engine = {.advance = summary_advance,
                                         .counts = summary_counts,
                                         .memory = summary_memory,
                                         .close = summary_close},
                         .work.cap = options->max_memory,
                         .subject = *subject,
                         .options = *options,

                         .forcing.heap = &summary->heap,
                         .totalling.forcing = &summary->forcing,
                         .unfolding.forcing = &summary->forcing,
                         .sharing = {.heap = &summary->heap, .named = true},
                         .graph_budget.stopped = subject->stopped};
    if (options->request)
        summary->request =
            (ResultRequest){.goal = options->request->goal, .eta = options->request->eta};
    summary->totalling.may_defer = summary->request.goal != GOAL_GRAPH && !summary->request.eta;
    if (!pool_open(&summary->heap.space.pool, options->max_memory))
        summary->state = OUTCOME_OUT_OF_MEMORY;
    return &summary->work;
}
