/* Decides who writes a program's machine code. */
#ifndef LAMC_CODEGEN_TOOLCHAIN_BACKEND_H
#define LAMC_CODEGEN_TOOLCHAIN_BACKEND_H

#include "codegen/build.h"

uint64_t backend_count_nodes(const Terms *terms);

/* "c", "llvm", "native" or "none". */
const char *backend_name(Backend backend);

/* Why this lamc does not have the back end, as a clause, or NULL if it has. */
const char *backend_absence(Backend backend);

/* Whether the terms are small enough for the back end. */
bool backend_fits(Backend backend, const Terms *terms, const BuildOptions *options);

/* A back end that was named is chosen, unless the terms are too large for it, which gets a warning.
 * lamc's own emitter is chosen unasked only if `native_allowed`. This fails, and reports why, if
 * the small runtime would be left with no code. */
Status backend_choose(const Terms *terms, const BuildOptions *options, bool native_allowed,
                      Backend *backend);

#endif
