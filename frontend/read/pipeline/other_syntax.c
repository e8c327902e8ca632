/* Finds another syntax for a text by reading it quietly in each. */
#include "frontend/read/pipeline/other_syntax.h"

#include "frontend/read/blc/blc_file.h"
#include "frontend/read/pipeline/modules.h"

/* A larger text was hardly typed by hand, and reading it five more times would delay the exit. */
enum { OTHER_MAX_SIZE = 1 << 20 };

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
    /* Almost any text reads as a row of Scheme's names, so one of Scheme's forms must occur. */
    static const char *const forms[] = {"(lambda", "(λ", "(define", "(let", "#lang", NULL};
    if (syntax == SYNTAX_SEXP && !source_holds(&source, 0, forms))
        return false;
    Reader reader = {.options = *options};
    /* With constants allowed, the indices of a nameless syntax could all be names. */
    reader.options.open &= !syntax_is_nameless(syntax) || !memchr(source.text, '.', source.size);
    bool reads =
        modules_load(&reader, (ReaderModule){.source = source, .syntax = syntax}) == STATUS_OK;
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
                  {SYNTAX_LETTERS, "letters", "names of one letter"}};
    if (source->quiet || source->size > OTHER_MAX_SIZE)
        return;
    for (size_t i = 0; i < sizeof others / sizeof others[0]; i++) {
        if (others[i].syntax != failed && other_reads(*source, others[i].syntax, options)) {
            report_note("--from %s reads this, as %s", others[i].name, others[i].what);
            return;
        }
    }
}
