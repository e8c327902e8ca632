/* The text must read back to the same normal form, so no binder may hide a name that it uses. A
 * term that keeps any binder is therefore walked twice. The first walk writes nothing, and only
 * tells the namer which names are taken. A stack of tasks takes the place of recursion. */
#include "frontend/print/value_writer.h"

#include "base/unicode.h"
#include "frontend/value/decoder.h"

/* A constructor that is nested more often than this is written once, after a numeral. */
enum { VALUE_MOST_NESTED = 8 };

typedef enum {
    VALUE_TASK_TERM,
    VALUE_TASK_ARGUMENT, /* a term after a space, in parentheses if it needs them */
    VALUE_TASK_TAIL,     /* the rest of a list, after an element */
    VALUE_TASK_CLOSE,    /* the parenthesis */
    VALUE_TASK_LEAVE     /* the end of a binder's scope */
} ValueTaskKind;

typedef struct {
    ValueTaskKind kind;
    uint32_t number; /* of a subterm; for VALUE_TASK_LEAVE, the level to go back to */
} ValueTask;

typedef struct {
    ValueWriter *writer;
    ValueDecoder decoder;
    bool silent; /* this is the first of two walks */
    bool has_numerals;
    ARRAY(ValueTask) tasks;
    ARRAY(uint32_t) levels; /* by a binder's place: where it is among the namer's binders */
} ValueWalk;

static void value_put(ValueWalk *walk, const char *text) {
    if (!walk->silent)
        sink_put_text(walk->writer->sink, text);
}

static void value_put_numeral(ValueWalk *walk, uint32_t numeral) {
    walk->has_numerals = true;
    if (!walk->silent)
        sink_put_number(walk->writer->sink, numeral);
}

/* Returns the name of an entry, which the text relies on. */
static const char *value_use(ValueWalk *walk, uint32_t entry) {
    ValueWriter *writer = walk->writer;
    const char *name = writer->dictionary.entries.items[entry].name;
    if (walk->silent)
        namer_reserve(writer->namer, writer->sink, name);
    return name;
}

static void value_push(ValueWalk *walk, ValueTaskKind kind, uint32_t number) {
    (void)BUDGET_PUSH(&walk->writer->sink->budget, walk->tasks, (ValueTask){kind, number});
}

static void value_push_argument(ValueWalk *walk, ValueTaskKind kind, size_t index) {
    value_push(walk, kind, decoder_number(&walk->decoder, &walk->decoder.arguments.items[index]));
}

/* An octal escape has a fixed length, so a digit may follow it. */
static void value_put_character(TextSink *sink, const char *bytes, size_t size,
                                uint32_t character) {
    static const char meanings[] = "\a\b\f\n\r\t\v\\\"", letters[] = "abfnrtv\\\"";
    const char *meaning = size == 1 && character ? strchr(meanings, bytes[0]) : NULL;
    CharacterClass class = unicode_class(character);
    bool hidden = character < ' ' || character == 0x7F || class == CHARACTER_CONTROL ||
                  class == CHARACTER_NEWLINE || class == CHARACTER_INVISIBLE;
    char text[sizeof "\\U0010ffff"];
    if (meaning)
        snprintf(text, sizeof text, "\\%c", letters[meaning - meanings]);
    else if (!hidden)
        snprintf(text, sizeof text, "%.*s", (int)size, bytes);
    else if (size == 1)
        snprintf(text, sizeof text, "\\%03o", (unsigned)character);
    else
        snprintf(text, sizeof text, size < 4 ? "\\u%04x" : "\\U%08x", (unsigned)character);
    sink_put_text(sink, text);
}

static void value_put_string(ValueWalk *walk, size_t place) {
    const NormalForm *form = &walk->writer->form;
    value_put(walk, "\"");
    while (!walk->silent && normal_form_byte(form, place) >= 0 && budget_tick(form->budget)) {
        char bytes[UNICODE_MAX_BYTES];
        size_t count = 0, size = 0;
        do {
            bytes[count++] = (char)normal_form_byte(form, place);
            place += STRING_CELL_PLACES;
        } while (!form->facts.items[place].is_text);
        uint32_t character = unicode_next(bytes, count, &size);
        value_put_character(walk->writer->sink, bytes, count, character);
    }
    value_put(walk, "\"");
}

/* Writes the end of a list, or the separator and then its next element. */
static void value_put_cell(ValueWalk *walk, Subterm list, const char *separator) {
    Dictionary *dictionary = &walk->writer->dictionary;
    if (dictionary_match(dictionary, dictionary->nil, 0, &walk->writer->form, list, NULL)) {
        value_use(walk, dictionary->cons);
        value_use(walk, dictionary->nil);
        value_put(walk, "]");
        return;
    }
    value_put(walk, separator);
    decoder_match(&walk->decoder, dictionary->cons, list);
    value_push_argument(walk, VALUE_TASK_TAIL, 1);
    value_push_argument(walk, VALUE_TASK_TERM, 0);
}

static void value_put_constructor(ValueWalk *walk, Subterm subterm, ValueChoice choice) {
    ValueDecoder *decoder = &walk->decoder;
    decoder_match(decoder, choice.entry, subterm);
    if (choice.repeats > VALUE_MOST_NESTED &&
        !dictionary_hides(decoder->dictionary, choice.repeats)) {
        value_put_numeral(walk, choice.repeats);
        value_put(walk, " ");
        for (uint32_t i = 1; i < choice.repeats && budget_tick(decoder->form->budget); i++)
            decoder_match(decoder, choice.entry, decoder->arguments.items[0]);
    }
    value_put(walk, value_use(walk, choice.entry));
    for (size_t i = decoder->arguments.count; i-- > 0;)
        value_push_argument(walk, VALUE_TASK_ARGUMENT, i);
}

static void value_put_binder(ValueWalk *walk, uint32_t binder) {
    ValueWriter *writer = walk->writer;
    const char *name = writer->form.pieces.items[binder].name;
    uint32_t level = (uint32_t)writer->namer->scope.count;
    if (walk->silent || !BUDGET_EXTEND(writer->form.budget, walk->levels, (size_t)binder + 1))
        return;
    walk->levels.items[binder] = level;
    value_push(walk, VALUE_TASK_LEAVE, level);
    if (walk->has_numerals && name[strspn(name, "0123456789")] == '\0')
        namer_reserve(writer->namer, writer->sink, name);
    sink_put_lambda(writer->sink, writer->unicode);
    if (namer_bind(writer->namer, writer->sink, name))
        sink_put(writer->sink, '.');
}

static void value_put_plain(ValueWalk *walk, Subterm subterm) {
    ValueWriter *writer = walk->writer;
    const NormalForm *form = &writer->form;
    uint32_t binder = subterm_open(form, &subterm);
    if (binder != UINT32_MAX) {
        value_put_binder(walk, binder);
        value_push(walk, VALUE_TASK_TERM, decoder_number(&walk->decoder, &subterm));
        return;
    }
    Piece head = form->pieces.items[subterm.place];
    if (head.kind == PIECE_CONSTANT)
        value_put(walk, head.name);
    else if (!walk->silent)
        namer_put(writer->namer, writer->sink, walk->levels.items[head.level]);
    if (!BUDGET_EXTEND(form->budget, walk->tasks, walk->tasks.count + head.arity))
        return;
    for (uint32_t i = 1, at = subterm.place + 1; i <= head.arity; i++) {
        walk->tasks.items[walk->tasks.count - i] = (ValueTask){VALUE_TASK_ARGUMENT, at};
        at = normal_form_end(form, at);
    }
}

static void value_put_term(ValueWalk *walk, uint32_t number, bool is_argument) {
    const NormalForm *form = &walk->writer->form;
    Subterm subterm = decoder_subterm(&walk->decoder, number);
    ValueChoice choice = walk->decoder.choices.items[number];
    bool is_leaf = subterm.count == 0 && normal_form_end(form, subterm.place) == subterm.place + 1;
    value_put(walk, is_argument ? " " : "");
    if (is_argument &&
        (choice.kind == VALUE_CONSTRUCTOR || (choice.kind == VALUE_PLAIN && !is_leaf))) {
        value_put(walk, "(");
        value_push(walk, VALUE_TASK_CLOSE, 0);
    }
    if (choice.kind == VALUE_NUMERAL) {
        value_put_numeral(walk, subterm_numeral(form, subterm));
    } else if (choice.kind == VALUE_STRING) {
        value_put_string(walk, subterm.place);
    } else if (choice.kind == VALUE_LIST) {
        value_put(walk, "[");
        value_put_cell(walk, subterm, "");
    } else if (choice.kind == VALUE_DEFINITION) {
        value_put(walk, value_use(walk, choice.entry));
    } else if (choice.kind == VALUE_CONSTRUCTOR) {
        value_put_constructor(walk, subterm, choice);
    } else {
        value_put_plain(walk, subterm);
    }
}

static void value_walk(ValueWalk *walk, bool silent) {
    TextSink *sink = walk->writer->sink;
    walk->silent = silent;
    value_push(walk, VALUE_TASK_TERM, 0);
    while (walk->tasks.count > 0 && sink->busy && budget_tick(&sink->budget)) {
        ValueTask task = ARRAY_POP(walk->tasks);
        if (task.kind == VALUE_TASK_CLOSE)
            value_put(walk, ")");
        else if (task.kind == VALUE_TASK_LEAVE)
            namer_leave(walk->writer->namer, task.number);
        else if (task.kind == VALUE_TASK_TAIL)
            value_put_cell(walk, decoder_subterm(&walk->decoder, task.number), ", ");
        else
            value_put_term(walk, task.number, task.kind == VALUE_TASK_ARGUMENT);
    }
}

/* Fills the dictionary, unless it has been filled. */
static bool value_writer_prepare(ValueWriter *writer) {
    Dictionary *dictionary = &writer->dictionary;
    if (dictionary->entries.count > 0 || dictionary_fill(dictionary, &writer->definitions))
        return true;
    dictionary_free(dictionary);
    return false;
}

static void value_writer_finish(ValueWriter *writer) {
    Budget *budget = &writer->sink->budget;
    ValueWalk walk = {writer, .decoder = {&writer->dictionary, .form = &writer->form}};
    if (value_writer_prepare(writer) && normal_form_index(&writer->form) &&
        decoder_decide(&walk.decoder)) {
        if (walk.decoder.choices.items[0].abstractions > 0)
            value_walk(&walk, true);
        value_walk(&walk, false);
    }
    if (writer->sink->busy && !budget->shortage)
        sink_end_line(writer->sink);
    decoder_free(&walk.decoder);
    BUDGET_FREE(budget, walk.tasks);
    BUDGET_FREE(budget, walk.levels);
}

/* Takes a piece that follows \f.\x.f (f ..., and returns false if it still has to be added. A
 * numeral that is larger than any definition's normal form needs no decoding. */
static bool value_writer_count(ValueWriter *writer, Piece piece) {
    if (piece_is_variable(piece, 0, 1)) {
        writer->applications++;
        return true;
    }
    if (piece_is_variable(piece, 1, 0) && writer->applications > DICTIONARY_STEPS_EACH &&
        value_writer_prepare(writer) &&
        !dictionary_hides(&writer->dictionary, writer->applications)) {
        sink_put_number(writer->sink, writer->applications);
        sink_end_line(writer->sink);
        return true;
    }
    for (; writer->applications > 0 && !writer->form.budget->shortage; writer->applications--)
        normal_form_add(&writer->form, (Piece){.kind = PIECE_VARIABLE, .arity = 1});
    return writer->form.budget->shortage != SHORTAGE_NONE;
}

void value_writer_write(ValueWriter *writer, const Piece *pieces, size_t count) {
    TextSink *sink = writer->sink;
    NormalForm *form = &writer->form;
    for (size_t i = 0; i < count && sink->busy && !sink->budget.shortage; i++) {
        bool may_be_numeral = form->pieces.count == 2 && form->binders.count == 2;
        if (!(may_be_numeral && value_writer_count(writer, pieces[i])) &&
            normal_form_add(form, pieces[i]))
            value_writer_finish(writer);
    }
    if (sink->busy && sink->budget.shortage)
        sink_fail_shortage(sink, sink->budget.shortage, "is too large");
    if (!sink->busy)
        value_writer_release(writer);
}

void value_writer_open(ValueWriter *writer, TextSink *sink, BinderNamer *namer, bool unicode) {
    *writer = (ValueWriter){sink, namer, unicode, .dictionary.forms.budget = &sink->budget,
                            .form.budget = &sink->budget};
}

void value_writer_define(ValueWriter *writer, CodeTable definitions) {
    dictionary_free(&writer->dictionary);
    writer->definitions = definitions;
}

void value_writer_release(ValueWriter *writer) {
    normal_form_free(&writer->form);
    writer->applications = 0;
}
