/* The paper's machine, straight on the code table, in a fixed space and with nothing shared. */
#include "jit/short_run.h"

#include <stdlib.h>
#include <string.h>

/* A unit of work is a transition, or a binding that a lookup passes over. Each transition adds at
 * most one item to each array, so the work also bounds them. */
enum { SHORT_WORK = 12000, SHORT_ARGUMENTS = 64 };

/* A position with its renaming, which is a list of bindings. Table 0 is the term, the rest ARGs. */
typedef struct {
    Position position;
    uint16_t renaming, table;
} ShortCode;

/* [x←t], or ▼x with the level of x in place of the position. */
typedef struct {
    ShortCode code;
    Position binder;
    uint16_t outer;
    bool open;
} ShortBinding;

/* A frame item is x, or else (t,π) as the floor of π. */
enum { SHORT_FRAME_VARIABLE = UINT16_MAX };
_Static_assert(SHORT_WORK + SHORT_ARGUMENTS < SHORT_FRAME_VARIABLE, "an index takes 16 bits");

static struct {
    ShortBinding bindings[SHORT_WORK];
    ShortCode stack[SHORT_WORK + SHORT_ARGUMENTS];
    uint16_t frame[SHORT_WORK];
    Piece pieces[SHORT_WORK];
} short_space;

typedef struct {
    Engine engine;
    Outcome end;
    Counts counts;
    size_t piece_count, handed_out;
    Piece pieces[];
} ShortRun;

/* Leaves c2 + c3 pieces in the space. Gives OUTCOME_RUNNING if the work runs out within max_steps.
 * Like compiled code, it may go on past max_steps to finish a run, but not past last_step. */
static Outcome short_transitions(const CodeTable *term, const CodeTable *arguments,
                                 size_t argument_count, uint64_t max_steps, uint64_t last_step,
                                 Counts *result) {
    ShortBinding *bindings = short_space.bindings;
    ShortCode *stack = short_space.stack;
    uint16_t *frame = short_space.frame;
    Piece *piece = short_space.pieces;
    uint32_t bound = 0, top = 0, floor = 0, frames = 0, level = 0;
    for (size_t i = argument_count; i > 0; i--)
        stack[top++] = (ShortCode){.table = (uint16_t)i};

    Counts counts = {.c1 = argument_count};
    uint64_t steps = argument_count, work_limit = SHORT_WORK;
    const CodeTable *table = term;
    ShortCode code = {0};
    bool evaluating = true;
    for (; (evaluating || top || frames) && steps < work_limit && steps < last_step; steps++) {
        if (!evaluating) {
            if (top > floor) { /* c6 */
                counts.c6++;
                code = stack[--top];
                table = code.table ? &arguments[code.table - 1] : term;
                frame[frames++] = (uint16_t)floor;
                floor = top;
                evaluating = true;
            } else if (frame[--frames] == SHORT_FRAME_VARIABLE) { /* c4 */
                counts.c4++;
                level--;
            } else { /* c5 */
                counts.c5++;
                floor = frame[frames];
            }
            continue;
        }
        CodeKind kind = code_kind(table, code.position);
        uint32_t link = code_link(table, code.position);
        if (kind == CODE_APPLICATION) { /* c1 */
            counts.c1++;
            stack[top++] = (ShortCode){link, code.renaming, code.table};
            code.position++;
        } else if (kind == CODE_ABSTRACTION) {
            ShortBinding binding = {.binder = code.position++, .outer = code.renaming};
            if (top > floor) { /* m */
                counts.m++;
                binding.code = stack[--top];
            } else { /* c2 */
                counts.c2++;
                binding.code.position = level++;
                binding.open = true;
                frame[frames++] = SHORT_FRAME_VARIABLE;
                *piece++ = (Piece){.kind = PIECE_ABSTRACTION, .name = table->names[link]};
            }
            code.renaming = (uint16_t)bound;
            bindings[bound++] = binding;
        } else if (kind == CODE_VARIABLE) {
            const ShortBinding *binding = &bindings[code.renaming];
            while (binding->binder != link && --work_limit > steps)
                binding = &bindings[binding->outer];
            if (binding->binder != link)
                break;
            if (binding->open) { /* c3 */
                counts.c3++;
                *piece++ = (Piece){
                    .kind = PIECE_VARIABLE, .level = binding->code.position, .arity = top - floor};
                evaluating = false;
            } else { /* e */
                counts.e++;
                code = binding->code;
                table = code.table ? &arguments[code.table - 1] : term;
            }
        } else { /* c3 */
            counts.c3++;
            *piece++ =
                (Piece){.kind = PIECE_CONSTANT, .name = table->names[link], .arity = top - floor};
            evaluating = false;
        }
    }
    *result = counts;
    bool finished = !evaluating && !top && !frames;
    if (steps + !finished > max_steps)
        return OUTCOME_OUT_OF_STEPS;
    return finished ? OUTCOME_FINISHED : OUTCOME_RUNNING;
}

static Outcome short_advance(Engine *engine, Piece *pieces, size_t capacity, size_t *count) {
    ShortRun *run = (ShortRun *)engine;
    size_t left = run->piece_count - run->handed_out;
    *count = 0;
    if (!pieces)
        return run->end;
    *count = left < capacity ? left : capacity;
    memcpy(pieces, run->pieces + run->handed_out, *count * sizeof *pieces);
    run->handed_out += *count;
    return *count < left ? OUTCOME_RUNNING : run->end;
}

static Counts short_counts(const Engine *engine) {
    return ((const ShortRun *)engine)->counts;
}

static size_t short_memory(const Engine *engine) {
    return sizeof(ShortRun) + ((const ShortRun *)engine)->piece_count * sizeof(Piece);
}

static void short_close(Engine *engine) {
    free(engine);
}

Engine *short_run_open(const CodeTable *table, const CodeTable *arguments, size_t argument_count,
                       const EngineOptions *options) {
    uint64_t max_steps = options->limit_steps ? options->max_steps : UINT64_MAX;
    if (options->input || options->trace || options->max_memory < 2 * sizeof short_space ||
        argument_count > SHORT_ARGUMENTS)
        return NULL;
    Counts counts;
    Outcome end = short_transitions(table, arguments, argument_count, max_steps,
                                    options->stop_promptly ? max_steps : UINT64_MAX, &counts);
    if (end == OUTCOME_RUNNING)
        return NULL;
    size_t piece_count = (size_t)(counts.c2 + counts.c3);
    ShortRun *run = malloc(sizeof *run + piece_count * sizeof(Piece));
    if (!run)
        return NULL;
    *run = (ShortRun){.engine = {.advance = short_advance,
                                 .counts = short_counts,
                                 .memory = short_memory,
                                 .close = short_close},
                      .end = end,
                      .counts = counts,
                      .piece_count = piece_count};
    memcpy(run->pieces, short_space.pieces, piece_count * sizeof(Piece));
    return &run->engine;
}

bool short_run_made(const Engine *engine) {
    return engine->advance == short_advance;
}
