/* Where lamc's own files are. They are found from the executable, so the tree can be moved. */
#ifndef LAMC_BASE_OS_TOOL_INSTALLATION_H
#define LAMC_BASE_OS_TOOL_INSTALLATION_H

#include <stdbool.h>
#include <stdio.h>

/* Finds a file in lib/lamc, which holds the runtime and the LLVM module. If there is no such file,
 * this reports it and returns false. */
bool installation_file(const char *name, char path[FILENAME_MAX]);

/* Loads a shared object from there, and returns the address of one of its symbols. A failure is
 * reported as "cannot load WHAT", and returns NULL. */
const void *installation_load(const char *name, const char *symbol, const char *what);

/* The folder of the installed .lam libraries, or NULL. The text lives as long as the process. */
const char *installation_libraries(void);

#endif
