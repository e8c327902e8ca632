/* The REPL's history, and ~/.lamc_history, which several REPLs may share at once. */
#ifndef LAMC_CLI_REPL_HISTORY_FILE_H
#define LAMC_CLI_REPL_HISTORY_FILE_H

#include <histedit.h>

/* Returns a history with the entries of the file, or NULL when memory runs out. The caller frees it
 * with history_end. */
History *history_file_load(void);

/* Adds an entry to the history, and at once to the file, so that it survives a closed terminal. */
void history_file_add(History *own, const char *entry);

#endif
