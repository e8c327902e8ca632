/* Compares an unbound name with the names in scope. The hint is the first of these that applies:
 * the name is one letter of a binder such as \xy; it is defined in the prelude, or is a word of
 * another language; it is another word for a name of the prelude; it is a row of bound letters; it
 * is a misspelling. A guess can be wrong, so --open is offered beside it. */
#include "frontend/read/advice/suggest.h"

#include <stdio.h>

/* Only the first SUGGEST_LENGTH characters of names are compared. A name is cut into at most
 * SUGGEST_PARTS one-letter names. */
enum { SUGGEST_LENGTH = 40, SUGGEST_PARTS = 8, SUGGEST_SIZE = READER_HINT_SIZE };

/* At most this many definitions are tried, and this many of the innermost binders. */
enum { SUGGEST_CANDIDATES = 10000 };

typedef struct {
    uint32_t characters[SUGGEST_LENGTH];
    size_t length;
} SuggestWord;

/* A name such as xy' read as x y'. */
typedef struct {
    char parts[SUGGEST_PARTS][16];
    size_t count;
} SuggestSplit;

typedef struct {
    const char *unbound;
    SuggestWord word;
    SuggestSplit split;
    unsigned parts_bound; /* a bit for each part of the unbound name */
    const char *nearest;  /* of the names that it may be a misspelling of, or NULL */
    size_t distance;
    const char *run_together; /* a binder of which the unbound name is a part */
} Suggestion;

static SuggestWord suggest_word(const char *text) {
    SuggestWord word = {0};
    size_t size = strlen(text);
    for (size_t at = 0; at < size && word.length < SUGGEST_LENGTH;)
        word.characters[word.length++] = unicode_next(text, size, &at);
    return word;
}

static size_t suggest_least(size_t a, size_t b) {
    return a < b ? a : b;
}

/* The edit distance. An insertion, a deletion, a change or a swap costs 2, and a change of case
 * 1. */
static size_t suggest_distance(const SuggestWord *a, const SuggestWord *b) {
    size_t cost[SUGGEST_LENGTH + 1][SUGGEST_LENGTH + 1];
    for (size_t i = 0; i <= a->length; i++) {
        for (size_t j = 0; j <= b->length; j++) {
            cost[i][j] = 2 * (i + j);
            if (i == 0 || j == 0)
                continue;
            uint32_t x = a->characters[i - 1];
            uint32_t y = b->characters[j - 1];
            size_t change = x == y ? 0 : (x ^ y) == 0x20 ? 1 : 2;
            cost[i][j] = suggest_least(suggest_least(cost[i - 1][j], cost[i][j - 1]) + 2,
                                       cost[i - 1][j - 1] + change);
            if (i > 1 && j > 1 && x == b->characters[j - 2] && y == a->characters[i - 2])
                cost[i][j] = suggest_least(cost[i][j], cost[i - 2][j - 2] + 2);
        }
    }
    return cost[a->length][b->length];
}

/* Returns no parts if the name is too long to be one-letter names that ran together. */
static SuggestSplit suggest_split(const SuggestWord *word) {
    SuggestSplit split = {0};
    size_t size = 0;
    for (size_t i = 0; i < word->length; i++) {
        uint32_t c = word->characters[i];
        bool decorates = c <= '9' || c == '_' || (c >= 0x2080 && c <= 0x2089) ||
                         unicode_class(c) == CHARACTER_MARK;
        if (i == 0 || !decorates) {
            split.count++;
            size = 0;
        }
        if (split.count > SUGGEST_PARTS || size + UNICODE_MAX_BYTES >= sizeof split.parts[0])
            return (SuggestSplit){0};
        size += unicode_encode(c, split.parts[split.count - 1] + size);
    }
    return split;
}

static unsigned suggest_parts_named(const SuggestSplit *split, const char *name) {
    unsigned parts = 0;
    for (size_t i = 0; i < split->count; i++)
        parts |= (unsigned)(strcmp(split->parts[i], name) == 0) << i;
    return parts;
}

static void suggest_join(const SuggestSplit *split, char text[SUGGEST_SIZE]) {
    for (size_t i = 0; i < split->count; i++)
        text += sprintf(text, "%s%s", i > 0 ? " " : "", split->parts[i]);
}

/* The greatest distance of a misspelling: an edit for each three letters, and a change of case.
 * Most names of two letters are one edit away from some definition, so only a binder counts for
 * those. */
static size_t suggest_tolerance(const SuggestWord *word, bool binder) {
    return word->length == 2 && binder ? 2 : word->length / 3 * 2 + 1;
}

/* Compares the unbound name with one in scope. Of two names at the same distance, the later
 * wins. */
static void suggest_consider(Suggestion *suggestion, const char *name, bool binder) {
    if (strcmp(name, suggestion->unbound) == 0)
        return;
    SuggestWord word = suggest_word(name);
    size_t distance = suggest_distance(&suggestion->word, &word);
    if (distance <= suggestion->distance &&
        distance <= suggest_tolerance(&suggestion->word, binder)) {
        suggestion->nearest = name;
        suggestion->distance = distance;
    }
    suggestion->parts_bound |= suggest_parts_named(&suggestion->split, name);
    if (binder && suggestion->split.count == 1) {
        SuggestSplit split = suggest_split(&word);
        if (suggest_parts_named(&split, suggestion->unbound))
            suggestion->run_together = name;
    }
}

/* The binders around a use are on the path from the root to its node. */
static void suggest_binders(Suggestion *suggestion, const Reader *reader, uint32_t root,
                            uint32_t target) {
    size_t left = 0;
    for (uint32_t node = root; node != target; node = tree_descend(reader, node, target))
        left += tree_kind(reader, node) == TREE_ABSTRACTION;
    for (uint32_t node = root; node != target; node = tree_descend(reader, node, target)) {
        if (tree_kind(reader, node) != TREE_ABSTRACTION || left-- > SUGGEST_CANDIDATES)
            continue;
        bool let = node != root && tree_kind(reader, node + 1) == TREE_LET;
        suggest_consider(suggestion, names_text(&reader->names, tree_link(reader, node)), !let);
    }
}

static void suggest_definitions(Suggestion *suggestion, const Reader *reader, bool with_kept) {
    size_t tried = 0;
    for (uint32_t name = 0; name < reader->meanings.count && tried < SUGGEST_CANDIDATES; name++) {
        const NameMeaning *meaning = &reader->meanings.items[name];
        if (meaning->own || meaning->imported || (meaning->kept && with_kept)) {
            suggest_consider(suggestion, names_text(&reader->names, name), false);
            tried++;
        }
    }
}

static bool suggest_is_in_prelude(const char *name) {
    char line[SUGGEST_LENGTH];
    return snprintf(line, sizeof line, "\n%s ", name) < SUGGEST_LENGTH &&
           strstr(prelude_text, line);
}

/* Returns the prelude's name for a word that books and other tools use, or NULL. */
static const char *suggest_synonym(const char *name) {
    static const char *const synonyms[][2] = {
        {"plus", "add"}, {"minus", "sub"},      {"times", "mul"},     {"mult", "mul"},
        {"exp", "pow"},  {"power", "pow"},      {"scc", "succ"},      {"prd", "pred"},
        {"tru", "true"}, {"fls", "false"},      {"first", "fst"},     {"second", "snd"},
        {"car", "head"}, {"cdr", "tail"},       {"null", "isNil"},    {"iszro", "isZero"},
        {"equal", "eq"}, {"fact", "factorial"}, {"fac", "factorial"}, {"ite", "if"}};
    for (size_t i = 0; i < sizeof synonyms / sizeof synonyms[0]; i++)
        if (strcmp(name, synonyms[i][0]) == 0)
            return synonyms[i][1];
    return NULL;
}

bool suggest_is_lambda_term(const char *name) {
    return (name[0] == '\\' || strncmp(name, "λ", strlen("λ")) == 0) && strchr(name, '.');
}

static const char *suggest_import(Syntax syntax) {
    return syntax == SYNTAX_SEXP ? "(import \"prelude.lam\")" : "import \"prelude.lam\"";
}

/* Returns a hint for a word from another language, or NULL. */
static const char *suggest_for_word(const char *name, Syntax syntax) {
    if (syntax == SYNTAX_SEXP)
        return suggest_is_lambda_term(name)
                   ? "; this is one name in Scheme, and --from lam reads it as an abstraction"
                   : NULL;
    if (strcmp(name, "import") == 0)
        return "; an import is written: import \"file.lam\"";
    if (strcmp(name, "lambda") == 0 || strcmp(name, "define") == 0)
        return "; an abstraction is written 'lambda x: t' or '\\x.t', and Scheme needs --from sexp";
    if (strcmp(name, "then") == 0 || strcmp(name, "else") == 0)
        return "; a choice is written 'if c a b', with no 'then' or 'else'";
    const char *hyphen = strrchr(name, '-');
    if (hyphen && hyphen[1] >= '0' && hyphen[1] <= '9')
        return "; a '-' is part of a name, and not an operator (the prelude has 'sub' and 'pred')";
    return NULL;
}

static bool suggest_is_defined(const Reader *reader, const char *name) {
    NameMeaning meaning = reader_find_meaning(reader, name, strlen(name));
    return meaning.own || meaning.imported || meaning.kept;
}

/* Writes the guess, which is empty if none is likely. */
static void suggest_guess(const Suggestion *suggestion, const Reader *reader, Syntax syntax,
                          char text[SUGGEST_SIZE]) {
    const char *sign = suggest_for_word(suggestion->unbound, syntax);
    const char *synonym = suggest_synonym(suggestion->unbound);
    const char *letters = syntax == SYNTAX_LAM ? " --from letters reads it so" : "";
    char parts[SUGGEST_SIZE] = "";
    text[0] = '\0';
    if (suggestion->run_together) {
        SuggestWord word = suggest_word(suggestion->run_together);
        SuggestSplit split = suggest_split(&word);
        suggest_join(&split, parts);
        snprintf(text, SUGGEST_SIZE, "; '%.40s' is one name: did you mean '\\%.128s.'?%s",
                 suggestion->run_together, parts, letters);
    } else if (suggest_is_in_prelude(suggestion->unbound)) {
        snprintf(text, SUGGEST_SIZE, "; the prelude defines it: %s", suggest_import(syntax));
    } else if (sign) {
        snprintf(text, SUGGEST_SIZE, "%s", sign);
    } else if (synonym && suggest_is_defined(reader, synonym)) {
        snprintf(text, SUGGEST_SIZE, "; did you mean '%s'?", synonym);
    } else if (suggestion->split.count > 1 &&
               suggestion->parts_bound + 1 == 1U << suggestion->split.count) {
        suggest_join(&suggestion->split, parts);
        snprintf(text, SUGGEST_SIZE, "; did you mean '%.128s'?%s", parts, letters);
    } else if (suggestion->nearest) {
        snprintf(text, SUGGEST_SIZE, "; did you mean '%.80s'?", suggestion->nearest);
    } else if (synonym) {
        snprintf(text, SUGGEST_SIZE, "; the prelude calls it '%s': %s", synonym,
                 suggest_import(syntax));
    }
}

void suggest_for_unbound(const Reader *reader, const ReaderItem *item, const NameUse *use,
                         char hint[READER_HINT_SIZE]) {
    if (use->name == item->name) {
        snprintf(hint, SUGGEST_SIZE,
                 "; under --let plain a definition does not see itself, unless it is a 'let rec'");
        return;
    }
    if (use->in_list) {
        snprintf(hint, SUGGEST_SIZE,
                 "; the list '[a, b]' is 'cons a (cons b nil)', so define those two or import "
                 "\"prelude.lam\" (terms are grouped with parentheses)");
        return;
    }
    Syntax syntax = reader->modules.items[item->module].syntax;
    const char *name = names_text(&reader->names, use->name);
    Suggestion suggestion = {.unbound = name, .word = suggest_word(name), .distance = SIZE_MAX};
    suggestion.split = suggest_split(&suggestion.word);
    suggest_definitions(&suggestion, reader, item->module == 0);
    if (!syntax_is_nameless(syntax)) /* there the names of binders are not the user's */
        suggest_binders(&suggestion, reader, item->root, use->node);
    suggest_guess(&suggestion, reader, syntax, hint);
    size_t size = strlen(hint);
    snprintf(hint + size, SUGGEST_SIZE - size, " (--open allows free names)");
}
