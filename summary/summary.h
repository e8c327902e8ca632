/* Summaries: an engine for terms on which the machine would never finish, with the machine's exact
 * counts. docs/summaries.md has the method. */
#ifndef LAMC_SUMMARY_SUMMARY_H
#define LAMC_SUMMARY_SUMMARY_H

#include "frontend/code.h"
#include "runtime/engine.h"

/* A table applied to arguments, all of which must outlive whatever works on them. */
typedef struct {
    const CodeTable *table, *arguments;
    size_t argument_count;
    bool (*stopped)(void); /* asked during long work on a graph; may be NULL */
} Subject;

/* What summaries may hold while they only keep the machine company. */
enum { SUMMARY_SPARE_MEMORY = 48 << 20 };

/* Summaries alone. They take no input and give no trace. NULL when memory runs out. */
Engine *summary_open(const Subject *subject, const EngineOptions *options);

#endif
