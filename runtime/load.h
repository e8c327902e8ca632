/* Sets up a machine in its initial state: a term, with any arguments on the stack.
 *
 * The caller opens the machine, loads each argument from the last to the first, loads the term, and
 * ends with load_finish, also after a failure. Tables must outlive the machine. A function that
 * gives NULL, 0 or false has run out of memory. */
#ifndef LAMC_RUNTIME_LOAD_H
#define LAMC_RUNTIME_LOAD_H

#include "runtime/machine.h"

typedef struct {
    const CompiledTerm *term; /* NULL if it has no code yet */
    bool counts;              /* false under --no-counts */
    size_t argument_count;
    Word spare_statics; /* room for the infos and static entries of code that is added later */
} LoadSettings;

/* Opens a machine that has only its input on the stack. */
Machine *load_open(const LoadSettings *settings, const EngineOptions *options);

/* Writes the infos and static entries of code that was made of the table. Machine code must be in
 * executable memory. This may also be called while the machine is paused. */
bool load_image(Machine *machine, const Image *image, const CodeTable *table);

/* Gives the entry of a compiled term, of any level. */
Word load_term(Machine *machine, const CompiledTerm *term, const CodeTable *table);

/* Pushes an entry as an argument. Gives false if the entry is 0. */
bool load_argument(Machine *machine, Word entry);

/* Gives the engine that runs the entry. If the entry is 0, or memory runs out, it closes the
 * machine and gives NULL. */
Engine *load_finish(Machine *machine, Word entry);

static inline Label *image_label(const Image *image, const Descriptor *descriptor) {
    return image->code ? (Label *)(uintptr_t)(image->code + descriptor->offset) : descriptor->label;
}

#endif
