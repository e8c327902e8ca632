/* WebAssembly has no setjmp. Only lowering calls it, and the page does not lower code: it runs
 * every term in the table walker. For summaries, see system/pool_throw.c. */
#ifndef LAMC_WEB_WASM_INCLUDE_SETJMP_H
#define LAMC_WEB_WASM_INCLUDE_SETJMP_H

typedef char jmp_buf[1];

#define setjmp(place) ((void)(place), 0)

#endif
