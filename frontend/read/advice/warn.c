/* Warnings about text that can be read, but was probably meant otherwise. None changes a result. */
#include "frontend/diagnostic.h"
#include "frontend/read/parse/parser.h"

/* A longer name is taken for a word. Each use that is looked at costs a walk down its item. */
enum { DOUBT_LETTERS = 8, DOUBT_SHORT = 4, DOUBT_USES = 32, DOUBT_LINE = 200 };

/* A name as --from letters would cut it. */
typedef struct {
    struct {
        const char *text;
        size_t size;
    } letters[DOUBT_LETTERS];
    size_t count; /* 0 if there would be too many */
} DoubtCut;

bool doubt_is_due(Reader *reader, const ReaderModule *module, size_t offset) {
    bool due = !module->source.quiet && reader->warnings < READER_MAX_WARNINGS &&
               (module == reader->modules.items ? offset : module->via) >= reader->warned_until;
    reader->warnings += due;
    return due;
}

void doubt_hash(Parser *parser, uint32_t offset) {
    if (lexer_is_ascii_letter((unsigned char)parser->lexer.text[offset + 1]))
        parser_warn(parser, offset,
                    "this '#' starts a comment, and is not part of the name; put a space before "
                    "a comment, and '_' in a name");
}

void doubt_spaced_call(Parser *parser, uint32_t offset) {
    const ReaderModule *module = parser->module;
    if (parser->lexer.text[offset - 1] == ' ' &&
        (module->warnings.count == 0 || ARRAY_LAST(module->warnings).offset != offset))
        parser_warn(parser, offset,
                    "these are arguments, and not a tuple; write 'f(a, b)' or 'f a b' for a call");
}

/* \1 1 binds the name 1. */
void doubt_dotless_binder(Parser *parser, Token binder) {
    const char *text = parser->lexer.text;
    if (reader_number(text + binder.start, binder.end - binder.start) > parser->scope.count)
        return;
    size_t at = parser->item.offset, end = at + DOUBT_LINE;
    for (; at < end && at < parser->lexer.size && text[at] != '\n'; at++)
        if (text[at] == '.' || (unsigned)(text[at] | 0x20) - 'a' < 26)
            return;
    if (parser->module->warnings.count == 0)
        parser_warn(parser, binder.start,
                    "this number is the name of a binder; indices need --from debruijn, or "
                    "--from debruijn0");
}

/* \xy.xy is the identity, but so is \xs.xs: only the textbooks' own letters tell them apart. */
void doubt_glued_binder(Parser *parser, Token binder, Token dot) {
    static const char *const rows[] = {"xy", "xyz", "ab", "abc", "fx", "sz", "mn", "pq", "uv"};
    if (parser->module->syntax != SYNTAX_LAM)
        return;
    Lexer lexer = parser->lexer;
    for (size_t i = 0; i < sizeof rows / sizeof rows[0]; i++) {
        if (!token_is(&lexer, binder, rows[i]))
            continue;
        Token body = lexer_token(&lexer, dot.end), after = lexer_token(&lexer, body.end);
        if (token_is(&lexer, body, rows[i]) && (after.unindented || !token_begins_term(after)))
            parser_warn(parser, binder.start,
                        "this is one name, so the abstraction is the identity; --from letters "
                        "reads each letter as a name");
    }
}

static DoubtCut doubt_cut(NameEntry name) {
    DoubtCut cut = {0};
    for (size_t at = 0, end; at < name.size; at = end) {
        if (cut.count == DOUBT_LETTERS)
            return (DoubtCut){0};
        end = letter_names_end(name.text, name.size, at);
        cut.letters[cut.count].text = name.text + at;
        cut.letters[cut.count++].size = end - at;
    }
    return cut;
}

/* A bit for each letter of a name that is among those of another. */
static unsigned doubt_shared(const DoubtCut *name, const DoubtCut *other) {
    unsigned shared = 0;
    for (size_t i = 0; i < name->count; i++)
        for (size_t j = 0; j < other->count; j++)
            if (name->letters[i].size == other->letters[j].size &&
                memcmp(name->letters[i].text, other->letters[j].text, name->letters[i].size) == 0)
                shared |= 1U << i;
    return shared;
}

static unsigned doubt_defined(const Reader *reader, const DoubtCut *cut) {
    unsigned defined = 0;
    for (size_t i = 0; i < cut->count; i++) {
        uint32_t name = names_find(&reader->names, cut->letters[i].text, cut->letters[i].size);
        NameMeaning meaning =
            name < reader->meanings.count ? reader->meanings.items[name] : (NameMeaning){0};
        defined |= (unsigned)(meaning.own || meaning.imported || meaning.kept) << i;
    }
    return defined;
}

/* A constant is letters that ran together if each would be bound or defined, or if it is short and
 * has the letter of a binder that nothing else uses. A binder that is used is a word. */
static bool doubt_is_glued(const Reader *reader, const ReaderItem *item, const NameUse *use) {
    DoubtCut cut = doubt_cut(reader->names.entries.items[use->name]);
    unsigned bound = doubt_defined(reader, &cut), idle = 0;
    for (uint32_t node = item->root; cut.count > 0 && node != use->node;
         node = tree_descend(reader, node, use->node)) {
        if (tree_kind(reader, node) != TREE_ABSTRACTION)
            continue;
        uint32_t name = tree_link(reader, node);
        bool used = reader->meanings.items[name].variable;
        DoubtCut binder = doubt_cut(reader->names.entries.items[name]);
        if (binder.count == 1 || (!used && binder.count <= DOUBT_SHORT))
            bound |= doubt_shared(&cut, &binder);
        if (binder.count == 1 && !used)
            idle |= doubt_shared(&cut, &binder);
    }
    return cut.count > 0 && (bound + 1 == 1U << cut.count || (idle && cut.count == 2));
}

static const char *doubt_use(Reader *reader, const ReaderItem *item, const NameUse *use) {
    NameEntry name = reader->names.entries.items[use->name];
    if (use->kind == USE_NUMERAL)
        return use->node == item->root && name.size >= 4 && name.text[0] == '0' &&
                       strspn(name.text, "01") == name.size
                   ? "is a decimal numeral; binary lambda calculus needs --from blc"
                   : NULL;
    if (use->kind != USE_CONSTANT)
        return NULL;
    const char *text = reader->modules.items[item->module].source.text;
    if ((strcmp(name.text, "lambda") == 0 || strcmp(name.text, "define") == 0) && use->offset > 0 &&
        text[use->offset - 1] == '(')
        return "is a constant here; Scheme needs --from sexp";
    const char *hyphen = strrchr(name.text, '-');
    if (hyphen && strspn(hyphen + 1, "0123456789") == strlen(hyphen + 1))
        return "is one name, and a constant here: there are no operators";
    if (reader->letters_suggested || !doubt_is_glued(reader, item, use))
        return NULL;
    reader->letters_suggested = !reader->modules.items[item->module].source.quiet;
    return "is a constant here, as a name may have many letters; --from letters reads each letter "
           "as a name";
}

void doubt_uses(Reader *reader, const ReaderItem *item) {
    const ReaderModule *module = &reader->modules.items[item->module];
    if (module->syntax != SYNTAX_LAM || reader->warnings == READER_MAX_WARNINGS)
        return;
    for (uint32_t i = item->first_use; i < item->end_use && i - item->first_use < DOUBT_USES; i++) {
        const NameUse *use = &reader->uses.items[i];
        const char *doubt = doubt_use(reader, item, use);
        if (doubt && doubt_is_due(reader, module, use->offset))
            diagnostic_warning(&module->source, use->offset, "'%.80s' %s",
                               names_text(&reader->names, use->name), doubt);
    }
}
