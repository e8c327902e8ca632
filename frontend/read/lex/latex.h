/* Decides whether a text is LaTeX. There `\lambda x.x` is the identity, while elsewhere it binds
 * a variable called lambda. A text is LaTeX if it has a mark of LaTeX and never uses `lambda` as
 * a variable. The decision holds for the whole text, so it is made before parsing. */
#ifndef LAMC_FRONTEND_READ_LEX_LATEX_H
#define LAMC_FRONTEND_READ_LEX_LATEX_H

#include "frontend/read/lex/lexer.h"
#include "frontend/read_types.h"

typedef struct {
    bool marked;   /* the text has \lambda, \right) or a line that starts with $ */
    bool variable; /* the text has a variable called lambda */
} LatexSigns;

static inline bool latex_is_meant(LatexSigns signs) {
    return signs.marked && !signs.variable;
}

/* Decides for a whole source. `open` is the option. */
bool latex_detect(const Source *source, Syntax syntax, bool open);

/* A stream takes the two steps of latex_detect itself. The first is a quick test of whether the
 * source could have any sign. The second adds the source's signs to those found so far, and returns
 * the offset from which to scan again when more text has come. */
bool latex_may_show(const Source *source, Syntax syntax, bool open);
size_t latex_scan(const Source *source, Syntax syntax, LatexSigns *signs);

#endif
