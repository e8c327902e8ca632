/* Finds another syntax for a text by reading it quietly in each. A reading without an error is not
 * enough, as the syntaxes take much that was not meant for them: `\2 1` is a term with names, whose
 * binder is called 2, and any text that starts with a space is a packed program. */
#include "frontend/read/pipeline/other_syntax.h"

#include "frontend/read/blc/blc_file.h"
#include "frontend/read/lex/sexp_lexer.h"
#include "frontend/read/pipeline/modules.h"

/* A larger text was hardly typed by hand, and reading it six more times would delay the exit. */
enum { OTHER_MAX_SIZE = 1 << 20 };

static bool other_is_text(const char *bytes, size_t size, size_t end) {
    for (size_t at = 0; at < end;) {
        uint32_t character = unicode_next(bytes, size, &at);
        if (character == UNICODE_INVALID || unicode_class(character) == CHARACTER_CONTROL)
            return false;
    }
    return true;
}

/* Packed bits must have a byte in their term that is not text. Others must have only terms. */
static bool other_reads_bits(Source source, bool packed) {
    Terms terms;
    bool reads = blc_file_read(&source, packed, false, &terms) == STATUS_OK &&
                 (packed ? !other_is_text(source.text, source.size, source.size - terms.rest_size)
                         : terms.rest_size == 0);
    terms_free(&terms);
    source_free(&source);
    return reads;
}

/* Almost any text reads as a row of Scheme's names, so one of Scheme's forms must occur. */
static bool other_has_scheme_form(const Source *source) {
    static const char *const forms[] = {"lambda", "λ", "define", "let", "let*"};
    Lexer lexer = {.text = source->text, .size = source->size};
    Token before = {.kind = TOKEN_END}, token = sexp_lexer_token(&lexer, 0);
    for (; token.kind < TOKEN_END; before = token, token = sexp_lexer_token(&lexer, token.end))
        for (size_t i = 0; before.kind == TOKEN_OPEN && i < sizeof forms / sizeof forms[0]; i++)
            if (token_is(&lexer, token, forms[i]))
                return true;
    return source_holds(source, 0, (const char *const[]){"#lang", NULL});
}

/* Whether the input that a reader has loaded is likely to be what its writer meant. */
static bool other_makes_sense(const Reader *reader, Syntax failed) {
    const ReaderModule *input = reader->modules.items;
    bool has_variable = false, defines = reader->definitions.count > 0;
    for (uint32_t node = 0; node < reader->tree.count; node++) {
        has_variable |= tree_kind(reader, node) == TREE_VARIABLE;
        if (tree_kind(reader, node) != TREE_ABSTRACTION)
            continue;
        NameEntry binder = reader->names.entries.items[tree_link(reader, node)];
        if (reader_number(binder.text, binder.size) != READER_NONE)
            return false;
    }
    /* Bits that are no term still read as numerals, and names as the constants among indices. */
    if (failed == SYNTAX_BLC || syntax_is_nameless(input->syntax))
        return has_variable && input->warnings.count == 0;
    return reader->terms.count > 0 || defines;
}

static bool other_reads(Source source, Syntax syntax, Syntax failed, const ReadOptions *options) {
    source.owned = NULL;
    source.quiet = true;
    if (syntax == SYNTAX_BLC || syntax == SYNTAX_BLC8)
        return other_reads_bits(source, syntax == SYNTAX_BLC8);
    if (syntax == SYNTAX_SEXP && !other_has_scheme_form(&source))
        return false;
    Reader reader = {.options = *options};
    /* With constants allowed, the indices of a nameless syntax could all be names. */
    reader.options.open &= !syntax_is_nameless(syntax) || !memchr(source.text, '.', source.size);
    bool reads =
        modules_load(&reader, (ReaderModule){.source = source, .syntax = syntax}) == STATUS_OK &&
        other_makes_sense(&reader, failed);
    reader_free(&reader);
    return reads;
}

void other_syntax_suggest(const Source *source, Syntax failed, const ReadOptions *options) {
    static const struct {
        Syntax syntax;
        const char *name, *what;
    } others[] = {{SYNTAX_BLC, "blc", "binary lambda calculus"},
                  {SYNTAX_LAM, "lam", "terms with names"},
                  {SYNTAX_DEBRUIJN, "debruijn", "indices from 1"},
                  {SYNTAX_DEBRUIJN0, "debruijn0", "indices from 0"},
                  {SYNTAX_SEXP, "sexp", "Scheme"},
                  {SYNTAX_LETTERS, "letters", "names of one letter"},
                  {SYNTAX_BLC8, "blc8", "packed binary lambda calculus"}};
    if (source->quiet || source->size > OTHER_MAX_SIZE)
        return;
    for (size_t i = 0; i < sizeof others / sizeof others[0]; i++) {
        if (others[i].syntax != failed && other_reads(*source, others[i].syntax, failed, options)) {
            report_note("--from %s reads this, as %s", others[i].name, others[i].what);
            return;
        }
    }
}
