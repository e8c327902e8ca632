/* Writes terms and states with as few parentheses as they need. */
#include "reference/machine/notation.h"

#include "reference/terms/text_width.h"

const char *const notation_state_titles[STATE_CELLS] = {"Frame", "Code", "Stack", "Environment",
                                                        "Phase"};

Pen pen_open(Mam *mam, size_t limit) {
    return (Pen){.mam = mam, .limit = limit, .code = TERM_EMPTY(mam->budget)};
}

void pen_close(Pen *pen) {
    BUDGET_FREE(pen->mam->budget, pen->text);
    term_free(&pen->code);
    BUDGET_FREE(pen->mam->budget, pen->tasks);
}

void pen_clear(Pen *pen) {
    pen->text.count = pen->start = 0;
}

/* Called after a piece was added at an offset: takes it back if the cell has no room for it. */
static void fit(Pen *pen, size_t offset) {
    if (pen->text.count - pen->start > pen->limit || pen->mam->budget->shortage)
        pen->cut = true;
    if (pen->cut)
        pen->text.count = offset;
}

static void put(Pen *pen, const char *text) {
    size_t offset = pen->text.count;
    text_append(pen->mam->budget, &pen->text, text, strlen(text));
    fit(pen, offset);
}

static void put_variable(Pen *pen, const char *before, Variable variable) {
    put(pen, before);
    size_t offset = pen->text.count;
    variables_spell(&pen->mam->variables, variable, &pen->text);
    fit(pen, offset);
}

static void end_cell(Pen *pen) {
    const char *ending = pen->cut ? "…" : "";
    text_append(pen->mam->budget, &pen->text, ending, strlen(ending) + 1);
    pen->start = pen->text.count;
    pen->cut = false;
}

static void later(Pen *pen, const char *text, Place place, Room room) {
    if (!BUDGET_PUSH(pen->mam->budget, pen->tasks, (Task){text, place, room}))
        pen->cut = true;
}

static void begin_mark(Pen *pen, const char *opener, Place mark, Place place) {
    if (mark != place && mark != MARK_ALL)
        return;
    put(pen, opener);
    later(pen, NOTATION_UNMARK, NOWHERE, ANY_TERM);
}

/* Writes the start of a subterm, and leaves the rest as tasks, the last first. */
static void begin_subterm(Pen *pen, const Term *term, Task task, Marks marks) {
    const TermNode *node = term_at(term, task.place);
    if ((node->kind == TERM_ABSTRACTION && task.room != ANY_TERM) ||
        (node->kind == TERM_APPLICATION && task.room == ATOM_ONLY)) {
        put(pen, "(");
        later(pen, ")", NOWHERE, ANY_TERM);
    }
    begin_mark(pen, NOTATION_REDEX, marks.redex, task.place);
    begin_mark(pen, NOTATION_MARK, marks.code, task.place);
    if (node->kind == TERM_ABSTRACTION) {
        put_variable(pen, "λ", node->variable);
        put(pen, ".");
        later(pen, NULL, task.place + 1, ANY_TERM);
    } else if (node->kind == TERM_APPLICATION) {
        later(pen, NULL, term_right(term, task.place), ATOM_ONLY);
        later(pen, " ", NOWHERE, ANY_TERM);
        later(pen, NULL, task.place + 1, NO_ABSTRACTION);
    } else if (node->kind == TERM_SUBSTITUTION) {
        later(pen, "]", NOWHERE, ANY_TERM);
        later(pen, NULL, term_right(term, task.place), ANY_TERM);
        later(pen, "←", NOWHERE, ANY_TERM);
        later(pen, "[", task.place, ANY_TERM);
        later(pen, NULL, task.place + 1, ATOM_ONLY);
    } else {
        put_variable(pen, "", node->variable);
    }
}

static void put_term(Pen *pen, const Term *term, Marks marks) {
    pen->nodes += term->count;
    pen->tasks.count = 0;
    later(pen, NULL, 0, ANY_TERM);
    while (pen->tasks.count && !pen->cut) {
        Task task = ARRAY_POP(pen->tasks);
        if (!task.text)
            begin_subterm(pen, term, task, marks);
        else if (task.place == NOWHERE)
            put(pen, task.text);
        else
            put_variable(pen, task.text, term_at(term, task.place)->variable);
    }
}

void notation_term(Pen *pen, const Term *term, Marks marks) {
    put_term(pen, term, marks);
    end_cell(pen);
}

static void put_code(Pen *pen, const Code *code) {
    pen->code.count = 0;
    if (!pen->cut && mam_flatten(pen->mam, code, &pen->code))
        put_term(pen, &pen->code, NO_MARKS);
}

static void put_stack(Pen *pen, const Stack *stack, const char *cons) {
    for (; stack && !pen->cut; stack = stack->next) {
        put_code(pen, stack->code);
        put(pen, stack->next ? cons : "");
    }
}

static void put_frame(Pen *pen, const Frame *frame) {
    for (; frame && !pen->cut; frame = frame->next) {
        if (frame->code) {
            put(pen, "(");
            put_code(pen, frame->code);
            put(pen, frame->stack ? ", " : ", ε");
            put_stack(pen, frame->stack, " : ");
            put(pen, ")");
        } else {
            put_variable(pen, "", frame->variable);
        }
        put(pen, frame->next ? NOTATION_CONS : "");
    }
}

static void put_environment(Pen *pen, const Environment *entry) {
    static const char *const openers[] = {
        [ENTRY_SUBSTITUTION] = "[", [ENTRY_OPEN] = "▼", [ENTRY_CLOSE] = "▲"};
    for (; entry && !pen->cut; entry = entry->next) {
        put_variable(pen, openers[entry->kind], entry->variable);
        if (entry->code) {
            put(pen, "←");
            put_code(pen, entry->code);
            put(pen, "]");
        }
        put(pen, entry->next ? NOTATION_CONS : "");
    }
}

void notation_state(Pen *pen, const State *state) {
    put_frame(pen, state->frame);
    end_cell(pen);
    put_code(pen, state->code);
    end_cell(pen);
    put_stack(pen, state->stack, NOTATION_CONS);
    end_cell(pen);
    put_environment(pen, state->environment);
    end_cell(pen);
    put(pen, state->phase == PHASE_EVALUATE ? "▼" : "▲");
    end_cell(pen);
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
