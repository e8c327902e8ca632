/* A term of a Dag as text, for a message. */
#ifndef LAMC_REFERENCE_LOOPS_DAG_TEXT_H
#define LAMC_REFERENCE_LOOPS_DAG_TEXT_H

#include "reference/loops/dag.h"

/* Writes a closed term as a string, with "..." for what does not fit, and _ for a free variable. */
void dag_text_write(const Dag *dag, DagId id, char *text, size_t capacity);

#endif
