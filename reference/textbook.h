/* Reduction as a textbook shows it: a line a step, with the next redex marked.
 *
 * The names of definitions and numerals stay folded until the strategy must look inside one.
 * Unfolding a name is a line, but no β-step:
 *
 *     0     ⟨K⟩ I Omega
 *        =  ⟨(λx.λy.x) I⟩ Omega
 *     1 →β  ⟨(λy.I) Omega⟩
 *     2 →β  I
 *
 * In textbook/, read folding.h, strategy.h and reduction.c in that order.
 */
#ifndef LAMC_REFERENCE_TEXTBOOK_H
#define LAMC_REFERENCE_TEXTBOOK_H

#include "frontend/read_types.h"
#include "reference/limits.h"

#include <stdio.h>

/* The strategies of Sestoft, Demonstrating Lambda Calculus Reduction. */
typedef enum {
    STRATEGY_NORMAL,
    STRATEGY_HEAD,
    STRATEGY_NAME,
    STRATEGY_VALUE,
    STRATEGY_APPLICATIVE
} Strategy;
#define STRATEGY_CHOICES "normal|head|name|value|applicative"

typedef enum { TEXTBOOK_TEXT, TEXTBOOK_JSON, TEXTBOOK_LATEX } TextbookFormat;
#define TEXTBOOK_FORMAT_CHOICES "text|json|latex"

/* Unless there is a limit on steps, a reduction stops after this many β-steps, or once its lines
 * have this many nodes in all. */
enum { TEXTBOOK_STEPS = 100000, TEXTBOOK_LATEX_STEPS = 200, TEXTBOOK_NODES = 20000000 };

typedef struct {
    Strategy strategy;
    TextbookFormat format;
    ReferenceLimits limits; /* the steps are β-steps */
    CodeTable definitions;  /* for the value of a normal form, as in frontend/definitions.h */
    bool underlines;        /* text marks a redex with a terminal's escapes, and not with ⟨ ⟩ */
    bool keeps_lambdas;     /* JSON has λ, as the other formats do, and not a backslash */
    size_t line_bytes;      /* a longer term is cut; or 0 */
} TextbookOptions;

/* How the reduction of a term has ended. */
typedef struct {
    Outcome outcome; /* OUTCOME_LOOPS if a term has come back, or if unfolding would never end */
    uint64_t steps;
    char sentence[256]; /* says both, in UTF-8 */
} TextbookEnding;

/* Reduces `count` terms in turn, from the one of index `first`, up to one that does not finish.
 * Their names are folded if they were read with ReadOptions.folded. The output is a complete
 * document however that ends. Returns the last term's ending, and reports nothing. */
TextbookEnding textbook_write(const Terms *terms, size_t first, size_t count,
                              const TextbookOptions *options, FILE *out);

#endif
