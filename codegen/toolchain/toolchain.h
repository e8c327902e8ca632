/* The C compiler: which one it is, and the flags with which it compiles and links. */
#ifndef LAMC_CODEGEN_TOOLCHAIN_TOOLCHAIN_H
#define LAMC_CODEGEN_TOOLCHAIN_TOOLCHAIN_H

#include "base/arena.h"
#include "base/array.h"
#include "base/os/tool/process.h"

typedef ARRAY(const char *) Words;

typedef struct {
    Arena *arena;
    Words compiler; /* its program and its own arguments */
    bool verbose;
} Toolchain;

/* The compiler is the command, else $CC, else clang. A command that is not the path of a file is
 * split into words at spaces, with quotes and backslashes as in a shell and nothing expanded. The
 * toolchain is to be closed also after a failure. */
Status toolchain_open(Toolchain *toolchain, const char *command, bool verbose);
void toolchain_close(Toolchain *toolchain);

/* These start the compiler, or say why they cannot. The caller waits for the process. */
Status toolchain_compile(Toolchain *toolchain, const char *source, int effort, bool to_assembly,
                         const char *output, Process *process);
Status toolchain_link(Toolchain *toolchain, const Words *objects, const char *output,
                      Process *process);

/* Given the ended process and the file that it was to make, says what went wrong, if anything. */
Status toolchain_verdict(const Toolchain *toolchain, const Process *process, const char *output);

#endif
