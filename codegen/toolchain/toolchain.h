/* The C compiler: which one it is, and the flags with which it compiles and links. */
#ifndef LAMC_CODEGEN_TOOLCHAIN_TOOLCHAIN_H
#define LAMC_CODEGEN_TOOLCHAIN_TOOLCHAIN_H

#include "base/arena.h"
#include "base/array.h"
#include "base/os/tool/subprocess.h"

typedef ARRAY(const char *) CommandWords;

/* What the compiler makes programs for, compared with lamc itself. */
typedef enum { TARGET_SAME, TARGET_OTHER_LIBC, TARGET_OTHER_MACHINE } Target;
typedef enum { OBJECTS_ELF, OBJECTS_MACH_O, OBJECTS_OTHER } ObjectFormat;

typedef struct {
    Arena *arena;
    CommandWords compiler; /* its program and its own arguments */
    bool verbose, is_default;
    Target target;
    ObjectFormat objects;
} Toolchain;

/* The compiler is the command, else $CC, else clang. A command that is not the path of a file is
 * split into words at spaces, with quotes and backslashes as in a shell and nothing expanded. The
 * caller closes the toolchain even if this fails. */
Status toolchain_open(Toolchain *toolchain, const char *command, bool verbose);
void toolchain_close(Toolchain *toolchain);

/* Sets the target and the format of its objects, by having the compiler preprocess a few lines. The
 * default compiler is not asked, and one that gives no answer is taken to have the same target. */
Status toolchain_find_target(Toolchain *toolchain);

/* These start the compiler, or report why they cannot. The caller waits for the process. */
Status toolchain_compile(Toolchain *toolchain, const char *source, int effort, bool to_assembly,
                         const char *output, Subprocess *process);

/* The installed archive of this name is linked too, unless the name is NULL. */
Status toolchain_link(Toolchain *toolchain, const CommandWords *objects, const char *runtime,
                      const char *output, Subprocess *process);

/* Checks that the ended process has succeeded and made its output, and reports it if not. */
Status toolchain_report(const Toolchain *toolchain, const Subprocess *process, const char *output);

#endif
