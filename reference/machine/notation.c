/* Writes terms and states with as few parentheses as they need. */
#include "reference/machine/notation.h"

#include "base/os/tool/text_width.h"

const char *const notation_state_titles[STATE_CELLS] = {"Frame", "Code", "Stack", "Environment",
                                                        "Phase"};

Notation notation_open(Mam *mam, size_t limit) {
    return (Notation){mam, &mam->variables, limit, .code = TERM_EMPTY(mam->budget)};
}

Notation notation_open_for_terms(const Variables *variables, size_t limit) {
    return (Notation){NULL, variables, limit, .code = TERM_EMPTY(variables->budget)};
}

void notation_close(Notation *notation) {
    BUDGET_FREE(notation->variables->budget, notation->text);
    term_free(&notation->code);
    BUDGET_FREE(notation->variables->budget, notation->tasks);
}

void notation_clear(Notation *notation) {
    notation->text.count = notation->start = 0;
}

/* Takes back the text that was added from this offset on, if the cell has no room for it. */
static void fit(Notation *notation, size_t offset) {
    if (notation->text.count - notation->start > notation->limit ||
        !budget_tick(notation->variables->budget))
        notation->cut = true;
    if (notation->cut)
        notation->text.count = offset;
}

static void put(Notation *notation, const char *text) {
    size_t offset = notation->text.count;
    text_append(notation->variables->budget, &notation->text, text, strlen(text));
    fit(notation, offset);
}

static void put_variable(Notation *notation, const char *before, Variable variable) {
    put(notation, before);
    size_t offset = notation->text.count;
    variables_write(notation->variables, variable, &notation->text);
    fit(notation, offset);
}

static void end_cell(Notation *notation) {
    const char *ending = notation->cut ? "…" : "";
    text_append(notation->variables->budget, &notation->text, ending, strlen(ending) + 1);
    notation->start = notation->text.count;
    notation->cut = false;
}

static void push_task(Notation *notation, const char *text, TermPlace place, Precedence allowed) {
    if (!BUDGET_PUSH(notation->variables->budget, notation->tasks,
                     (NotationTask){text, place, allowed}))
        notation->cut = true;
}

static void begin_mark(Notation *notation, const char *opener, TermPlace mark, TermPlace place) {
    if (mark != place && mark != MARK_ALL)
        return;
    put(notation, opener);
    push_task(notation, NOTATION_UNMARK, NOWHERE, ANY_TERM);
}

/* Writes the start of a subterm, and leaves the rest as tasks, the last first. */
static void begin_subterm(Notation *notation, const Term *term, NotationTask task,
                          NotationMarks marks) {
    const TermNode *node = term_at(term, task.place);
    if ((node->kind == TERM_ABSTRACTION && task.allowed != ANY_TERM) ||
        (node->kind == TERM_APPLICATION && task.allowed == ATOM_ONLY)) {
        put(notation, "(");
        push_task(notation, ")", NOWHERE, ANY_TERM);
    }
    begin_mark(notation, NOTATION_REDEX, marks.redex, task.place);
    begin_mark(notation, NOTATION_MARK, marks.code, task.place);
    if (node->kind == TERM_ABSTRACTION) {
        put_variable(notation, "λ", node->variable);
        put(notation, ".");
        push_task(notation, NULL, task.place + 1, ANY_TERM);
    } else if (node->kind == TERM_APPLICATION) {
        push_task(notation, NULL, term_right(term, task.place), ATOM_ONLY);
        push_task(notation, " ", NOWHERE, ANY_TERM);
        push_task(notation, NULL, task.place + 1, NO_ABSTRACTION);
    } else if (node->kind == TERM_SUBSTITUTION) {
        push_task(notation, "]", NOWHERE, ANY_TERM);
        push_task(notation, NULL, term_right(term, task.place), ANY_TERM);
        push_task(notation, "←", NOWHERE, ANY_TERM);
        push_task(notation, "[", task.place, ANY_TERM);
        push_task(notation, NULL, task.place + 1, ATOM_ONLY);
    } else {
        put_variable(notation, "", node->variable);
    }
}

static void put_term(Notation *notation, const Term *term, NotationMarks marks) {
    notation->nodes += term->count;
    notation->tasks.count = 0;
    push_task(notation, NULL, 0, ANY_TERM);
    while (notation->tasks.count && !notation->cut) {
        NotationTask task = ARRAY_POP(notation->tasks);
        if (!task.text)
            begin_subterm(notation, term, task, marks);
        else if (task.place == NOWHERE)
            put(notation, task.text);
        else
            put_variable(notation, task.text, term_at(term, task.place)->variable);
    }
}

void notation_term(Notation *notation, const Term *term, NotationMarks marks) {
    put_term(notation, term, marks);
    end_cell(notation);
}

static void put_code(Notation *notation, const MamCode *code) {
    notation->code.count = 0;
    if (!notation->cut && mam_flatten(notation->mam, code, &notation->code))
        put_term(notation, &notation->code, NO_MARKS);
}

static void put_stack(Notation *notation, const MamStack *stack, const char *cons) {
    for (; stack && !notation->cut; stack = stack->next) {
        put_code(notation, stack->code);
        put(notation, stack->next ? cons : "");
    }
}

static void put_frame(Notation *notation, const MamFrame *frame) {
    for (; frame && !notation->cut; frame = frame->next) {
        if (frame->code) {
            put(notation, "(");
            put_code(notation, frame->code);
            put(notation, frame->stack ? ", " : ", ε");
            put_stack(notation, frame->stack, " : ");
            put(notation, ")");
        } else {
            put_variable(notation, "", frame->variable);
        }
        put(notation, frame->next ? NOTATION_CONS : "");
    }
}

static void put_environment(Notation *notation, const MamEnvironment *entry) {
    static const char *const openers[] = {
        [ENTRY_SUBSTITUTION] = "[", [ENTRY_OPEN] = "▼", [ENTRY_CLOSE] = "▲"};
    for (; entry && !notation->cut; entry = entry->next) {
        put_variable(notation, openers[entry->kind], entry->variable);
        if (entry->code) {
            put(notation, "←");
            put_code(notation, entry->code);
            put(notation, "]");
        }
        put(notation, entry->next ? NOTATION_CONS : "");
    }
}

void notation_state(Notation *notation, const MamState *state) {
    put_frame(notation, state->frame);
    end_cell(notation);
    put_code(notation, state->code);
    end_cell(notation);
    put_stack(notation, state->stack, NOTATION_CONS);
    end_cell(notation);
    put_environment(notation, state->environment);
    end_cell(notation);
    put(notation, state->phase == PHASE_EVALUATE ? "▼" : "▲");
    end_cell(notation);
}

const char *notation_next(const char *cell) {
    return cell + strlen(cell) + 1;
}

static size_t print_text(const char *text, size_t size, FILE *out) {
    if (out)
        fwrite(text, 1, size, out);
    return text_width(text, size);
}

size_t notation_print(const char *cell, FILE *out) {
    size_t width = 0;
    for (cell = *cell ? cell : "ε";; cell++) {
        size_t size = strcspn(cell, NOTATION_CONS NOTATION_MARK NOTATION_REDEX NOTATION_UNMARK);
        width += print_text(cell, size, out);
        cell += size;
        if (!*cell)
            return width;
        if (*cell == *NOTATION_CONS)
            width += print_text(" : ", strlen(" : "), out);
    }
}
