/* Compiles a table for this very process, while the caller goes on with something else.
 *
 * LLVM's code generator runs in child processes. They can be stopped at any moment, and if they
 * fail, for lack of memory say, the caller has lost nothing. Nothing here prints a message.
 */
#ifndef LAMC_CODEGEN_BACKGROUND_H
#define LAMC_CODEGEN_BACKGROUND_H

#include "runtime/program.h"

typedef struct Background Background;

/* NULL if it cannot start. */
Background *background_start(const CodeTable *table);

/* False while it is still at work. Otherwise *program is the one term compiled at -O2, which
 * lives until background_close and has no tables; or it is NULL, if that has failed. */
bool background_finish(Background *background, bool wait, const Program **program);

void background_close(Background *background);

#endif
