/* Sets up a machine in its initial state: a term, with any arguments on the stack.
 *
 * The caller opens the machine, loads each argument from the last to the first, has the mode load
 * the term, and ends with load_finish, also after a failure. Tables must outlive the machine. A
 * function that gives NULL, 0 or false has run out of memory. */
#ifndef LAMC_RUNTIME_LOAD_H
#define LAMC_RUNTIME_LOAD_H

#include "runtime/machine.h"

typedef struct {
    const Image *term; /* NULL if it has no code yet */
    const MachineMode *mode;
    bool counts; /* false under --no-counts */
    size_t argument_count;
    Word spare_statics; /* room for the infos and static entries of the input, and code that is
                           added later */
} LoadSettings;

/* Opens a machine with an empty stack. */
Machine *load_open(const LoadSettings *settings, const EngineOptions *options);

/* Pushes an entry as an argument. Gives false if the entry is 0. */
bool load_argument(Machine *machine, Word entry);

/* Gives the engine that runs the entry. If the entry is 0, or memory runs out, it closes the
 * machine and gives NULL. */
Engine *load_finish(Machine *machine, Word entry);

#endif
