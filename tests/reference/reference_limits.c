/* The interpreter, the checker, the tracer and the textbook at their limits of steps and memory. */
#include "frontend/read.h"
#include "reference/interpreter.h"
#include "reference/textbook.h"
#include "reference/theorems.h"
#include "reference/tracer.h"
#include "tests/support/tap.h"

#include <stdlib.h>
#include <string.h>

static const char EVERY_TRANSITION[] = "\\f.(\\x.f x) (\\y.y)";
enum { EVERY_TRANSITION_STEPS = 12, SMALL_MEMORY = 1 << 20 };

/* The allocation that brings this down to 0 fails. */
static long countdown = -1;

void *__real_calloc(size_t count, size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__real_realloc(void *bytes, size_t size);
void *__wrap_realloc(void *bytes, size_t size);

void *__wrap_calloc(size_t count, size_t size) {
    return countdown > 0 && --countdown == 0 ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *bytes, size_t size) {
    return countdown > 0 && --countdown == 0 ? NULL : __real_realloc(bytes, size);
}

static Terms parse(const char *text) {
    Terms terms;
    if (read_text("test", text, strlen(text), &(ReadOptions){0}, &terms) != STATUS_OK)
        abort();
    return terms;
}

static Outcome interpret(const CodeTable *table, uint64_t max_steps, uint64_t *steps) {
    Interpreter *interpreter = interpreter_open(table, max_steps, SMALL_MEMORY);
    Outcome state = OUTCOME_RUNNING;
    for (size_t count; state == OUTCOME_RUNNING;)
        state = interpreter_run(interpreter, NULL, 0, &count, NULL);
    if (interpreter_memory(interpreter) > SMALL_MEMORY)
        state = OUTCOME_FAILED;
    *steps = 0;
    for (Transition kind = TRANSITION_M; kind <= TRANSITION_C6; kind++)
        *steps += interpreter_count(interpreter, kind);
    interpreter_close(interpreter);
    return state;
}

static void test_interpreter(void) {
    static const struct {
        const char *what, *term;
        uint64_t max_steps;
        Outcome state;
    } cases[] = {
        {"a run of exactly the limit", EVERY_TRANSITION, EVERY_TRANSITION_STEPS, OUTCOME_FINISHED},
        {"one step short", EVERY_TRANSITION, EVERY_TRANSITION_STEPS - 1, OUTCOME_OUT_OF_STEPS},
        {"no steps", EVERY_TRANSITION, 0, OUTCOME_OUT_OF_STEPS},
        {"a loop gives back its garbage", "(\\x.(\\u.x x) (\\v.v v v)) (\\x.(\\u.x x) (\\v.v v v))",
         2000000, OUTCOME_OUT_OF_STEPS},
        {"a numeral is not built", "20 2", 2000000, OUTCOME_OUT_OF_STEPS},
        {"a growing stack", "(\\x.x x) (\\x.x x (\\a.a a a a a a a a a a a a a a a a a a a a a))",
         UINT64_MAX, OUTCOME_OUT_OF_MEMORY}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Terms terms = parse(cases[i].term);
        uint64_t steps;
        Outcome state = interpret(terms.tables, cases[i].max_steps, &steps);
        tap_ok(state == cases[i].state &&
                   (state == OUTCOME_OUT_OF_MEMORY || steps == cases[i].max_steps),
               "in 1 MiB: %s", cases[i].what);
        terms_free(&terms);
    }
}

/* With no options it checks. */
static Outcome attempt(const CodeTable *table, const TraceOptions *options, FILE *out) {
    uint64_t steps;
    return options ? tracer_write_terms(table, 1, options, out, &steps)
                   : theorems_check(table, &(ReferenceLimits){.max_memory = SIZE_MAX},
                                    &(Findings){0}, out);
}

static bool survives_each_failure(const CodeTable *table, const TraceOptions *options, FILE *out) {
    for (long failing = 1;; failing++) {
        countdown = failing;
        Outcome outcome = attempt(table, options, out);
        bool failed = countdown == 0;
        countdown = -1;
        if (!failed)
            return failing > 1 && outcome == OUTCOME_FINISHED;
        if (outcome != OUTCOME_OUT_OF_MEMORY) {
            tap_note("allocation %ld failed, and the outcome was %d", failing, (int)outcome);
            return false;
        }
    }
}

static void test_allocations(void) {
    Terms terms = parse("\\g.g (2 2 g) g g g g g g g g g g g g g g g g g g");
    FILE *out = fopen("/dev/null", "w");
    if (!out)
        abort();
    tap_ok(survives_each_failure(terms.tables, NULL, out), "check: each allocation may fail");
    for (TraceView view = VIEW_MACHINE; view <= VIEW_BETA; view++) {
        for (TraceFormat format = TRACE_TEXT; format <= TRACE_HTML; format++) {
            TraceOptions options = {.format = format, .view = view, .limits.max_memory = SIZE_MAX};
            tap_ok(survives_each_failure(terms.tables, &options, out),
                   "trace, view %d, format %d: each allocation may fail", (int)view, (int)format);
        }
    }
    fclose(out);
    terms_free(&terms);
}

static void test_textbook_allocations(void) {
    static const char text[] = "K x y = x; \\y.K (2 (K y)) 0";
    Terms terms;
    FILE *out = fopen("/dev/null", "w");
    if (!out ||
        read_text("test", text, strlen(text), &(ReadOptions){.folded = true}, &terms) != STATUS_OK)
        abort();
    TextbookOptions options = {.limits.max_memory = SIZE_MAX};
    Outcome outcome = OUTCOME_OUT_OF_MEMORY;
    long failing = 0;
    for (countdown = 0; countdown == 0 && outcome == OUTCOME_OUT_OF_MEMORY;) {
        countdown = ++failing;
        outcome = textbook_write(&terms, 0, 1, &options, out).outcome;
    }
    bool failed = countdown == 0;
    countdown = -1;
    if (!tap_ok(!failed && failing > 1 && outcome == OUTCOME_FINISHED,
                "steps: each allocation may fail"))
        tap_note("allocation %ld failed, and the outcome was %d", failing, (int)outcome);
    fclose(out);
    terms_free(&terms);
}

int main(void) {
    test_interpreter();
    test_allocations();
    test_textbook_allocations();
    return tap_done();
}
