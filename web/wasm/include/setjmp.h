/* WebAssembly has no longjmp. Only lowering needs it, for lack of memory, and the page runs tables.
 */
#ifndef LAMC_WEB_WASM_INCLUDE_SETJMP_H
#define LAMC_WEB_WASM_INCLUDE_SETJMP_H

#include "base/report.h"

#include <stdlib.h>

typedef char jmp_buf[1];

#define setjmp(place) ((void)(place), 0)
#define longjmp(place, value) ((void)(place), (void)(value), exit((int)report_no_memory()))

#endif
