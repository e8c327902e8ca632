/* Reading files and pipes, and the little else that the front end needs beyond ISO C. Nothing
 * here allocates or reports: a call that fails leaves the reason in errno.
 *
 * The playground compiles files.c for wasm32-wasi, so it may use only what wasi-libc has.
 */
#ifndef LAMC_BASE_OS_FILES_H
#define LAMC_BASE_OS_FILES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Two paths name the same file if their devices and their inodes are equal. */
typedef struct {
    uint64_t device, inode, size;
    bool regular;
} FileIdentity;

/* Returns false, and leaves the identity as it was, if the path names nothing. */
bool files_identify(const char *path, FileIdentity *identity);

typedef struct {
    int descriptor;
    bool regular;         /* only a regular file has a size, and can be read twice */
    uint64_t start, size; /* the offset at which reading began, and the file's size */
} FileHandle;

/* Opens a file for reading, or takes standard input if the path is NULL. */
bool files_open(const char *path, FileHandle *file);
void files_close(const FileHandle *file);

/* Goes back to where the reading of a regular file began. */
bool files_rewind(const FileHandle *file);

enum { FILES_NO_TIMEOUT = -1 };
typedef enum { FILES_READ, FILES_NOT_READY, FILES_END, FILES_FAILED } FileReadResult;

/* Reads at most *size bytes, and for FILES_READ sets *size to their number. The timeout is in
 * milliseconds, and a signal may cut it short. */
FileReadResult files_read(const FileHandle *file, char *bytes, size_t *size, int timeout);

bool files_stderr_is_terminal(void);

/* The command by which the program was started is argv[0], which may be NULL and is not copied. Its
 * name is that without the folder. */
void files_set_program_command(const char *command);
const char *files_program_command(void);
const char *files_program_name(void);

#endif
