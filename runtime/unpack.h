/* A compiled program's terms, from the form in which they are stored. */
#ifndef LAMC_RUNTIME_UNPACK_H
#define LAMC_RUNTIME_UNPACK_H

#include "frontend/arena.h"
#include "runtime/program.h"

/* Sets the program's tables, which live in the arena. False when memory runs out. */
bool program_unpack(Program *program, Arena *arena);

#endif
