/* For developers. With LAMC_JIT_LOG=1, the code that a run loads or compiles is listed on standard
 * error, and its labels are named in the map that `perf report` reads:
 *
 *     jit: block at 0: 13 nodes, 2 labels, 200 bytes
 *     jit:   block at0 (\x.x x) (\f.\x.f (f x))
 */
#ifndef LAMC_JIT_LOG_H
#define LAMC_JIT_LOG_H

#include "codegen/native.h"

bool log_is_on(void);

/* The kind is "block", "hot", "native" for a program's code from lamc's own emitter, or "compiled"
 * for that of a back end, whose labels have their names already. */
void log_image(const char *kind, Origin origin, const Image *image);

/* Writes one line of text. */
void log_event(const char *text);

#endif
