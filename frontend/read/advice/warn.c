/* Decides which warnings are due, and words them. */
#include "frontend/read/advice/warn.h"

#include "frontend/read/advice/suggest.h"
#include "frontend/read/common/letter_names.h"

/* A name of more than WARN_LETTERS letters is taken for a word, and so is a binder of more than
 * WARN_SHORT. Only an item's first WARN_USES uses are looked at, as each costs a walk down its
 * tree. */
enum { WARN_LETTERS = 8, WARN_SHORT = 4, WARN_USES = 32 };

/* A name as --from letters would cut it. */
typedef struct {
    struct {
        const char *text;
        size_t size;
    } letters[WARN_LETTERS];
    size_t count; /* 0 if there would be too many */
} LetterRow;

bool warn_is_due(Reader *reader, uint32_t module, size_t offset) {
    const ReaderModule *modules = reader->modules.items;
    bool due = !modules[module].source.quiet && reader->warnings < READER_MAX_WARNINGS &&
               (module == 0 ? offset : modules[module].via) >= reader->warned_until;
    reader->warnings += due;
    return due;
}

/* A session's recursive definition does not count, so that entering it again gives no warning. */
static bool warn_has_outer(const Reader *reader, NameMeaning meaning) {
    return meaning.imported || (meaning.kept && !reader_group(reader, meaning.kept - 1)->recursive);
}

static void warn_of_recursion(Reader *reader, uint32_t module, uint32_t name, uint32_t offset) {
    if (reader->options.let == LET_DEFAULT && warn_is_due(reader, module, offset))
        diagnostic_warning(
            &reader->modules.items[module].source, offset,
            "'%.80s' is recursive here, but other tools would mean the outer binding of that "
            "name; choose with --let rec or --let plain",
            names_text(&reader->names, name));
}

void warn_of_recursive_definition(Reader *reader, const ReaderItem *definition) {
    if (!definition->sees_itself &&
        warn_has_outer(reader, reader_meaning(reader, definition->module, definition->name)))
        warn_of_recursion(reader, definition->module, definition->name, definition->offset);
}

void warn_of_parse(Reader *reader, uint32_t module) {
    const ReaderModule *parsed = &reader->modules.items[module];
    for (size_t i = 0; i < parsed->warnings.count; i++) {
        const PendingWarning *warning = &parsed->warnings.items[i];
        if (warn_is_due(reader, module, warning->offset))
            diagnostic_warning(&parsed->source, warning->offset, "%s", warning->message);
    }
    for (size_t i = 0; i < parsed->recursions.count; i++) {
        ModuleRecursion recursion = parsed->recursions.items[i];
        NameMeaning meaning = reader_meaning(reader, module, recursion.name);
        if (recursion.shadows || meaning.own || warn_has_outer(reader, meaning))
            warn_of_recursion(reader, module, recursion.name, recursion.offset);
    }
}

static LetterRow warn_cut(NameEntry name) {
    LetterRow cut = {0};
    for (size_t at = 0, end; at < name.size; at = end) {
        if (cut.count == WARN_LETTERS)
            return (LetterRow){0};
        end = letter_names_end(name.text, name.size, at);
        cut.letters[cut.count].text = name.text + at;
        cut.letters[cut.count++].size = end - at;
    }
    return cut;
}

/* Returns a bit for each letter of a name, set if the other name has that letter too. */
static unsigned warn_shared(const LetterRow *name, const LetterRow *other) {
    unsigned shared = 0;
    for (size_t i = 0; i < name->count; i++)
        for (size_t j = 0; j < other->count; j++)
            if (name->letters[i].size == other->letters[j].size &&
                memcmp(name->letters[i].text, other->letters[j].text, name->letters[i].size) == 0)
                shared |= 1U << i;
    return shared;
}

/* Returns a bit for each letter of a name, set if that letter is a definition in scope. */
static unsigned warn_defined(const Reader *reader, const LetterRow *cut) {
    unsigned defined = 0;
    for (size_t i = 0; i < cut->count; i++) {
        NameMeaning meaning =
            reader_find_meaning(reader, cut->letters[i].text, cut->letters[i].size);
        defined |= (unsigned)(meaning.own || meaning.imported || meaning.kept) << i;
    }
    return defined;
}

/* Whether a constant looks like one-letter names with no spaces between them, as xy does in
 * \x.\y.xy. It does if each of its letters is defined or belongs to a binder around it. It also
 * does if it has two letters, and one is a binder that nothing uses. A binder of several letters
 * that is used is a real word, and does not count. */
static bool warn_is_run_together(const Reader *reader, const ReaderItem *item, const NameUse *use) {
    LetterRow cut = warn_cut(reader->names.entries.items[use->name]);
    unsigned bound = warn_defined(reader, &cut), unused = 0;
    for (uint32_t node = item->root; cut.count > 0 && node != use->node;
         node = tree_descend(reader, node, use->node)) {
        if (tree_kind(reader, node) != TREE_ABSTRACTION)
            continue;
        uint32_t name = tree_link(reader, node);
        bool used = reader->meanings.items[name].variable;
        LetterRow binder = warn_cut(reader->names.entries.items[name]);
        if (binder.count == 1 || (!used && binder.count <= WARN_SHORT))
            bound |= warn_shared(&cut, &binder);
        if (binder.count == 1 && !used)
            unused |= warn_shared(&cut, &binder);
    }
    return cut.count > 0 && (bound + 1 == 1U << cut.count || (unused && cut.count == 2));
}

static bool warn_has_constant(const Reader *reader, const ReaderItem *item, const char *text) {
    uint32_t name = names_find(&reader->names, text, strlen(text));
    for (uint32_t i = item->first_use; i < item->end_use; i++)
        if (reader->uses.items[i].name == name)
            return reader->uses.items[i].kind == USE_CONSTANT;
    return false;
}

static const char *warn_scheme_message(const Reader *reader, const NameUse *use) {
    return use->kind == USE_CONSTANT &&
                   suggest_is_lambda_term(names_text(&reader->names, use->name))
               ? "is one name in Scheme, and a constant here; --from lam reads it as an abstraction"
               : NULL;
}

/* Returns what to say after the name of a suspicious use, or NULL. */
static const char *warn_use_message(Reader *reader, const ReaderItem *item, const NameUse *use) {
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
    if (strcmp(name.text, "then") == 0 && warn_has_constant(reader, item, "else"))
        return "is a constant here, and so is 'else'; a choice is written 'if c a b'";
    const char *hyphen = strrchr(name.text, '-');
    if (hyphen && strspn(hyphen + 1, "0123456789") == strlen(hyphen + 1))
        return "is one name, and a constant here: there are no operators";
    if (reader->letters_suggested || !warn_is_run_together(reader, item, use))
        return NULL;
    reader->letters_suggested = !reader->modules.items[item->module].source.quiet;
    return "is a constant here, as a name may have many letters; --from letters reads each letter "
           "as a name";
}

void warn_of_uses(Reader *reader, const ReaderItem *item) {
    const ReaderModule *module = &reader->modules.items[item->module];
    if ((module->syntax != SYNTAX_LAM && module->syntax != SYNTAX_SEXP) ||
        reader->warnings == READER_MAX_WARNINGS)
        return;
    for (uint32_t i = item->first_use; i < item->end_use && i - item->first_use < WARN_USES; i++) {
        const NameUse *use = &reader->uses.items[i];
        const char *message = module->syntax == SYNTAX_SEXP ? warn_scheme_message(reader, use)
                                                            : warn_use_message(reader, item, use);
        if (message && warn_is_due(reader, item->module, use->offset))
            diagnostic_warning(&module->source, use->offset, "'%.80s' %s",
                               names_text(&reader->names, use->name), message);
    }
}

void warn_of_string_program(Reader *reader) {
    const ReaderItem *item = reader->terms.count == 1 ? reader->terms.items : NULL;
    if (reader->terms.count == 0 && reader_main(reader) != READER_NONE)
        item = &reader->definitions.items[reader_main(reader)];
    if (item && tree_kind(reader, item->root) == TREE_STRING &&
        warn_is_due(reader, item->module, item->offset))
        diagnostic_warning(&reader->modules.items[item->module].source, item->offset,
                           "--io applies this string to the input; to print it, put '\\_.' before "
                           "the string");
}
