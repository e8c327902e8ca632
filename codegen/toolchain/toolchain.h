/* The C compiler: which one it is, and the flags with which it compiles and links. */
#ifndef LAMC_CODEGEN_TOOLCHAIN_TOOLCHAIN_H
#define LAMC_CODEGEN_TOOLCHAIN_TOOLCHAIN_H

#include "base/arena.h"
#include "base/array.h"
#include "base/os/tool/subprocess.h"

typedef ARRAY(const char *) CommandWords;

typedef struct {
    Arena *arena;
    CommandWords compiler; /* its program and its own arguments */
    bool verbose;
} Toolchain;

/* The compiler is the command, else $CC, else clang. A command that is not the path of a file is
 * split into words at spaces, with quotes and backslashes as in a shell and nothing expanded. The
 * caller closes the toolchain even if this fails. */
Status toolchain_open(Toolchain *toolchain, const char *command, bool verbose);
void toolchain_close(Toolchain *toolchain);

/* These start the compiler, or report why they cannot. The caller waits for the process. */
Status toolchain_compile(Toolchain *toolchain, const char *source, int effort, bool to_assembly,
                         const char *output, Subprocess *process);
Status toolchain_link(Toolchain *toolchain, const CommandWords *objects, const char *output,
                      Subprocess *process);

/* Checks that the ended process has succeeded and made its output, and reports it if not. */
Status toolchain_report(const Toolchain *toolchain, const Subprocess *process, const char *output);

#endif
