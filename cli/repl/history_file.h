/* The REPL's history, and ~/.lamc_history, which several REPLs may share at once. */
#ifndef LAMC_CLI_REPL_HISTORY_FILE_H
#define LAMC_CLI_REPL_HISTORY_FILE_H

#include <histedit.h>

/* With the entries of the file. The caller ends it with history_end. NULL when memory runs out. */
History *history_file_load(void);

/* Adds an entry to the history, and at once to the file, so that it survives a closed terminal. */
void history_file_add(History *own, const char *entry);

#endif
