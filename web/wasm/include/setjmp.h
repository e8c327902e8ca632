/* WebAssembly has no longjmp. Only lowering uses it, when memory runs out, and the page does not
 * lower code: it runs every term in the table walker. */
#ifndef LAMC_WEB_WASM_INCLUDE_SETJMP_H
#define LAMC_WEB_WASM_INCLUDE_SETJMP_H

#include "base/report.h"

#include <stdlib.h>

typedef char jmp_buf[1];

#define setjmp(place) ((void)(place), 0)
#define longjmp(place, value) ((void)(place), (void)(value), exit((int)report_no_memory()))

#endif
