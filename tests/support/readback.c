/* Checks of tables and of printed terms that share no logic with the front end. */
#include "tests/support/readback.h"

#include "reference/interpreter.h"

#include <unistd.h>

enum { READBACK_MEMORY = 1 << 28, READBACK_FUZZ_STEPS = 20000 };

static void require(bool condition) {
    if (!condition)
        abort();
}

static bool names_are_distinct(const CodeTable *table) {
    for (uint32_t i = 0; i < table->name_count; i++)
        for (uint32_t j = 0; j < i; j++)
            if (strcmp(table->names[i], table->names[j]) == 0)
                return false;
    return true;
}

/* Where the subterm at a position ends, given the ends of all later ones; 0 if it is broken. */
static Position subterm_end(const CodeTable *table, const Position *ends, Position position) {
    uint32_t link = code_link(table, position);
    switch (code_kind(table, position)) {
    case CODE_APPLICATION:
        return link != 0 && link == ends[position + 1] ? ends[link] : 0;
    case CODE_ABSTRACTION:
        return link < table->name_count ? ends[position + 1] : 0;
    case CODE_CONSTANT:
        return link < table->name_count ? position + 1 : 0;
    default:
        return link < position && code_kind(table, link) == CODE_ABSTRACTION ? position + 1 : 0;
    }
}

bool readback_is_well_named(const CodeTable *table) {
    Position *ends = calloc((size_t)table->size + 1, sizeof *ends);
    require(ends);
    for (Position position = table->size; position-- > 0;)
        ends[position] = subterm_end(table, ends, position);
    bool good = table->size > 0 && ends[0] == table->size;
    for (Position position = 0; good && position < table->size; position++)
        if (code_kind(table, position) == CODE_VARIABLE)
            good = position < ends[code_link(table, position)];
    free(ends);
    return good && names_are_distinct(table);
}

bool readback_normalize(const CodeTable *table, uint64_t max_steps, PieceArray *pieces) {
    Interpreter *interpreter = interpreter_open(table, max_steps, READBACK_MEMORY);
    require(interpreter);
    Outcome state = OUTCOME_RUNNING;
    while (state == OUTCOME_RUNNING) {
        size_t count = 0;
        require(ARRAY_RESERVE(*pieces, pieces->count + 64));
        state = interpreter_run(interpreter, pieces->items + pieces->count, 64, &count, NULL);
        pieces->count += count;
    }
    interpreter_close(interpreter);
    return state == OUTCOME_FINISHED;
}

char *readback_print(const CodeTable *table, const PieceArray *pieces, Format format,
                     Status *status) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    require(out);
    Printer *printer = printer_create(out, &(PrintOptions){format, .max_memory = READBACK_MEMORY});
    require(printer && printer_begin(printer, table, table ? 1 : 0) == STATUS_OK);
    /* One at a time, as a printer may be left anywhere in a term. */
    *status = STATUS_OK;
    for (size_t i = 0; i < pieces->count && *status == STATUS_OK; i++)
        *status = printer_write(printer, &pieces->items[i], 1);
    require(printer_close(printer) == STATUS_OK);
    fclose(out);
    return text;
}

static bool same_piece(Piece a, Piece b) {
    if (a.kind != b.kind || a.kind == PIECE_ABSTRACTION)
        return a.kind == b.kind;
    return a.arity == b.arity &&
           (a.kind == PIECE_CONSTANT ? strcmp(a.name, b.name) == 0 : a.level == b.level);
}

static bool reads_back_from(const CodeTable *table, const PieceArray *pieces, Format format,
                            Syntax syntax) {
    Status status;
    char *text = readback_print(table, pieces, format, &status);
    Terms terms = {0};
    PieceArray again = {0};
    ReadOptions options = {.syntax = syntax, .open = true};
    bool same =
        status == STATUS_OK &&
        read_text("printed", text, strlen(text), &options, &terms) == STATUS_OK &&
        terms.count == 1 && terms.rest_size == 0 &&
        readback_normalize(terms.tables, 8 * (terms.tables->size + 2 * pieces->count), &again) &&
        again.count == pieces->count;
    for (size_t i = 0; same && i < again.count; i++)
        same = same_piece(again.items[i], pieces->items[i]);
    ARRAY_FREE(again);
    terms_free(&terms);
    free(text);
    return same;
}

bool readback_holds(const CodeTable *table, const PieceArray *pieces) {
    bool closed = true;
    for (size_t i = 0; i < pieces->count; i++)
        closed = closed && pieces->items[i].kind != PIECE_CONSTANT;
    return reads_back_from(table, pieces, FORMAT_NAMED, SYNTAX_LAM) &&
           reads_back_from(table, pieces, FORMAT_LET, SYNTAX_LAM) &&
           reads_back_from(table, pieces, FORMAT_DEBRUIJN, SYNTAX_DEBRUIJN) &&
           (!closed || reads_back_from(table, pieces, FORMAT_BLC, SYNTAX_BLC));
}

static void fuzz_printer(const CodeTable *table) {
    PieceArray pieces = {0};
    if (readback_normalize(table, READBACK_FUZZ_STEPS, &pieces))
        require(readback_holds(table, &pieces));
    for (int format = FORMAT_NAMED; format <= FORMAT_IO_BITS; format++) {
        Status status;
        free(readback_print(table, &pieces, (Format)format, &status));
        require(status != STATUS_LIMIT);
    }
    ARRAY_FREE(pieces);
}

/* Imports would make a run depend on the files around it, and large numerals only make it slow. */
static bool is_worth_fuzzing(const uint8_t *data, size_t size) {
    size_t digits = 0;
    for (size_t i = 0; i < size; i++) {
        digits = data[i] >= '0' && data[i] <= '9' ? digits + 1 : 0;
        if (digits > 4)
            return false;
    }
    return !memmem(data, size, "import", strlen("import"));
}

void readback_fuzz(const uint8_t *data, size_t size, Syntax syntax, bool print) {
    bool bits = syntax == SYNTAX_BLC || syntax == SYNTAX_BLC8;
    if (size == 0 || (!bits && !is_worth_fuzzing(data, size)))
        return;
    ReadOptions options = {syntax, data[0] & 2 ? LET_PLAIN : LET_DEFAULT, .open = data[0] & 1};
    Terms terms;
    Status status = read_text("fuzz", (const char *)data + 1, size - 1, &options, &terms);
    require(status == STATUS_OK ? terms.count > 0 : status == STATUS_TROUBLE);
    for (size_t i = 0; status == STATUS_OK && i < terms.count; i++) {
        require(readback_is_well_named(&terms.tables[i]));
        if (print)
            fuzz_printer(&terms.tables[i]);
    }
    terms_free(&terms);
}

static FILE *messages_file;
static int messages_saved;

void messages_begin(void) {
    messages_file = tmpfile();
    messages_saved = dup(STDERR_FILENO);
    require(messages_file && messages_saved >= 0 &&
            dup2(fileno(messages_file), STDERR_FILENO) >= 0);
}

char *messages_end(void) {
    off_t size = lseek(STDERR_FILENO, 0, SEEK_CUR);
    require(size >= 0);
    char *text = calloc((size_t)size + 1, 1);
    require(text && pread(STDERR_FILENO, text, (size_t)size, 0) == size &&
            dup2(messages_saved, STDERR_FILENO) >= 0);
    close(messages_saved);
    fclose(messages_file);
    return text;
}
