/* The listing of a code table, and short texts of its subterms. */
#include "frontend/table.h"

#include "base/unicode.h"

#include <inttypes.h>
#include <stdbool.h>
#include <string.h>

enum { EXCERPT_DEPTH = 64, EXCERPT_LISTED = 48 };

/* An argument that is still to be written, and the parentheses to close after it. */
typedef struct {
    Position position;
    size_t closes;
} ExcerptArgument;

typedef struct {
    const CodeTable *table;
    char *text;
    size_t size, capacity;
    bool cut;
    ExcerptArgument pending[EXCERPT_DEPTH];
    size_t pending_count;
} Excerpt;

/* The name at a position that is not an application. */
static const char *table_name(const CodeTable *table, Position position) {
    if (code_kind(table, position) == CODE_VARIABLE)
        position = code_link(table, position);
    return table->names[code_link(table, position)];
}

static void excerpt_add(Excerpt *excerpt, const char *text) {
    for (; *text && !excerpt->cut; text++) {
        if (excerpt->size + 1 == excerpt->capacity)
            excerpt->cut = true;
        else
            excerpt->text[excerpt->size++] = *text;
    }
}

/* Writes a subterm up to its head, and leaves its arguments pending. */
static void excerpt_descend(Excerpt *excerpt, Position position, size_t closes) {
    const CodeTable *table = excerpt->table;
    for (bool applied = false; !excerpt->cut; position++) {
        CodeKind kind = code_kind(table, position);
        if (kind == CODE_ABSTRACTION) {
            excerpt_add(excerpt, applied ? "(\\" : "\\");
            excerpt_add(excerpt, table_name(table, position));
            excerpt_add(excerpt, ".");
            closes += applied;
            applied = false;
        } else if (kind == CODE_APPLICATION && excerpt->pending_count < EXCERPT_DEPTH) {
            excerpt->pending[excerpt->pending_count++] =
                (ExcerptArgument){code_link(table, position), closes};
            closes = 0;
            applied = true;
        } else {
            excerpt_add(excerpt, kind == CODE_APPLICATION ? "..." : table_name(table, position));
            break;
        }
    }
    for (; closes > 0; closes--)
        excerpt_add(excerpt, ")");
}

void table_excerpt(const CodeTable *table, Position position, char *text, size_t capacity) {
    Excerpt excerpt = {.table = table, .text = text, .capacity = capacity};
    excerpt_descend(&excerpt, position, 0);
    while (excerpt.pending_count > 0 && !excerpt.cut) {
        ExcerptArgument argument = excerpt.pending[--excerpt.pending_count];
        CodeKind kind = code_kind(table, argument.position);
        bool compound = kind == CODE_ABSTRACTION || kind == CODE_APPLICATION;
        excerpt_add(&excerpt, compound ? " (" : " ");
        excerpt_descend(&excerpt, argument.position, argument.closes + compound);
    }
    text[excerpt.size] = '\0';
    if (excerpt.cut) {
        size_t size = unicode_prefix(text, capacity, capacity - sizeof "...");
        memcpy(text + size, "...", sizeof "...");
    }
}

static void table_write_position(const CodeTable *table, Position position, FILE *out) {
    static const char *const kinds[] = {"variable", "abstraction", "application", "constant"};
    CodeKind kind = code_kind(table, position);
    uint32_t link = code_link(table, position);
    char links[32] = "";
    if (kind == CODE_APPLICATION)
        (void)snprintf(links, sizeof links, "%" PRIu32 " %" PRIu32, position + 1, link);
    else if (kind != CODE_CONSTANT)
        (void)snprintf(links, sizeof links, "%" PRIu32,
                       kind == CODE_VARIABLE ? link : position + 1);
    char code[EXCERPT_LISTED];
    table_excerpt(table, position, code, sizeof code);
    (void)fprintf(out, "%8" PRIu32 "  %-11s  %-13s  %s\n", position, kinds[kind], links, code);
}

void table_write(const CodeTable *table, FILE *out) {
    (void)fprintf(out, "%8s  %-11s  %-13s  %s\n", "position", "kind", "links", "code");
    for (Position position = 0; position < table->size && !ferror(out); position++)
        table_write_position(table, position, out);
}
