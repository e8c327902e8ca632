/* Summaries: an engine for terms on which the machine would never finish, with the machine's exact
 * counts.
 *
 * The machine ignores a variable until it comes to the head. So the body of a function can be run
 * once with its variable left open, as a hole, and that one run stands in for every application.
 * The run is kept as a few numbers, the body's totals: the m and e that it takes, the nodes of its
 * normal form, and how often each hole occurs there. Applying the function is then arithmetic.
 *
 * For example, the body of d = \y.f y y has 2 applications and 2 occurrences of y. So if the normal
 * form of u has n applications, that of `d u` has 2 + 2n. Starting from f, that gives 2, 6,
 * 14 and so on, and applying d a hundred times needs only a hundred such sums.
 *
 * In method/, read thunk.h, force.c and totals.c in that order. engine/ runs the method in short
 * turns, and race/ runs those in a child process beside the machine. The ways in are race.h and
 * equality_check.h. docs/summaries.md says what summaries can and cannot finish.
 */
#ifndef LAMC_SUMMARY_SUMMARY_H
#define LAMC_SUMMARY_SUMMARY_H

#include "frontend/code.h"
#include "runtime/engine.h"

/* A term applied to arguments. The tables must outlive whatever works on them. */
typedef struct {
    const CodeTable *table, *arguments;
    size_t argument_count;
    bool (*stopped)(void); /* asked during long work on a graph; may be NULL */
} AppliedTerm;

#endif
