/* Tries a text that was refused in the other syntaxes, and names the first that reads it. */
#include "frontend/diagnostic.h"
#include "frontend/read/blc/blc.h"
#include "frontend/read/common/reader.h"

/* A larger text was not typed, and trying would keep its error waiting. */
enum { OTHER_MAX_SIZE = 1 << 20 };

/* Nearly any text is a row of Scheme's names, so this asks for one of its forms. */
static bool other_looks_like_scheme(const Source *source) {
    static const char *const forms[] = {"(lambda", "(λ", "(define", "(let", "#lang"};
    for (size_t i = 0; i < sizeof forms / sizeof forms[0]; i++)
        if (source_holds(source, 0, forms[i]))
            return true;
    return false;
}

static bool other_reads(Source source, Syntax syntax, const ReadOptions *options) {
    source.owned = NULL;
    source.quiet = true;
    if (syntax == SYNTAX_BLC) {
        Terms terms;
        bool reads =
            blc_file_read(&source, false, false, &terms) == STATUS_OK && terms.rest_size == 0;
        terms_free(&terms);
        source_free(&source);
        return reads;
    }
    if (syntax == SYNTAX_SEXP && !other_looks_like_scheme(&source))
        return false;
    Reader reader = {.options = *options};
    /* With constants allowed, the indices of a nameless syntax could all be names. */
    reader.options.open &= !syntax_is_nameless(syntax) || !source_holds(&source, 0, ".");
    bool reads =
        import_all(&reader, (ReaderModule){.source = source, .syntax = syntax}) == STATUS_OK;
    reader_free(&reader);
    return reads;
}

void suggest_syntax(const Source *source, Syntax refused, const ReadOptions *options) {
    static const struct {
        Syntax syntax;
        const char *name, *what;
    } others[] = {{SYNTAX_BLC, "blc", "binary lambda calculus"},
                  {SYNTAX_LAM, "lam", "terms with names"},
                  {SYNTAX_DEBRUIJN, "debruijn", "indices from 1"},
                  {SYNTAX_DEBRUIJN0, "debruijn0", "indices from 0"},
                  {SYNTAX_SEXP, "sexp", "Scheme"},
                  {SYNTAX_LETTERS, "letters", "names of one letter"}};
    if (source->quiet || source->size > OTHER_MAX_SIZE)
        return;
    for (size_t i = 0; i < sizeof others / sizeof others[0]; i++) {
        if (others[i].syntax != refused && other_reads(*source, others[i].syntax, options)) {
            report_note("--from %s reads this, as %s", others[i].name, others[i].what);
            return;
        }
    }
}
