/* Writes terms and states with as few parentheses as they need. */
#include "reference/terms/notation.h"

#include <locale.h>
#include <string.h>
#include <wchar.h>

const char *const notation_state_titles[STATE_CELLS] = {"Frame", "Code", "Stack", "Environment",
                                                        "Phase"};

/* What may stand at a place without parentheses. */
typedef enum { ANY_TERM, NO_ABSTRACTION, ATOM_ONLY } Room;

/* Text to write, a variable after it if there is a place, or with no text a subterm. */
typedef struct {
    const char *text;
    Place place;
    Room room;
} Task;

Pen pen_open(Mam *mam, size_t limit) {
    Memory *memory = mam->region.memory;
    return (Pen){.mam = mam,
                 .limit = limit,
                 .text = PILE_OF(char, memory),
                 .code = TERM_EMPTY(memory),
                 .tasks = PILE_OF(Task, memory)};
}

void pen_close(Pen *pen) {
    pile_free(&pen->text);
    pile_free(&pen->code);
    pile_free(&pen->tasks);
}

void pen_clear(Pen *pen) {
    pen->text.count = pen->start = 0;
}

/* Called after a piece was added at an offset: takes it back if the cell has no room for it. */
static void fit(Pen *pen, size_t offset) {
    if (pen->text.count - pen->start > pen->limit || pen->text.memory->exhausted)
        pen->cut = true;
    if (pen->cut)
        pen->text.count = offset;
}

static void put(Pen *pen, const char *text) {
    size_t offset = pen->text.count;
    pile_append(&pen->text, text, strlen(text));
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
    pile_append(&pen->text, ending, strlen(ending) + 1);
    pen->start = pen->text.count;
    pen->cut = false;
}

static void later(Pen *pen, const char *text, Place place, Room room) {
    if (!PILE_PUSH(&pen->tasks, Task, text, place, room))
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
        Task task = *(Task *)pile_pop(&pen->tasks);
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

/* The text is UTF-8 whatever the user's locale. Without a locale for that, each character is 1. */
static size_t text_width(const char *text, size_t size) {
    static locale_t utf8;
    if (!utf8)
        utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    locale_t previous = uselocale(utf8);
    size_t width = 0;
    for (size_t index = 0; index < size; index++) {
        unsigned char byte = (unsigned char)text[index];
        wchar_t character;
        mbstate_t state = {0};
        if (byte >= 0xC0 && utf8 && mbrtowc(&character, text + index, size - index, &state) <= 4)
            width += wcwidth(character) < 0 ? 1 : (size_t)wcwidth(character);
        else
            width += (byte & 0xC0) != 0x80;
    }
    uselocale(previous);
    return width;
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
