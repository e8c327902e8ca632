/* A compiled program's terms, from the form in which they are stored. */
#ifndef LAMC_RUNTIME_UNPACK_H
#define LAMC_RUNTIME_UNPACK_H

#include "base/arena.h"
#include "runtime/program.h"

/* A program packs its terms in a row, each as these numbers and then its nodes. Their names are
 * one text, so that millions need no relocations. PACKED_NAMES is 1 more than how many the term has
 * there, or 0 if it has those of the term before. */
enum { PACKED_SIZE, PACKED_LINE, PACKED_NAMES, PACKED_NODES };

/* Sets the program's tables and lines, which live in the arena. False when memory runs out. */
bool program_unpack(Program *program, Arena *arena);

#endif
