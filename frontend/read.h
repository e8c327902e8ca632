/* Text to code tables. Errors and warnings go to standard error; nothing here exits. */
#ifndef LAMC_FRONTEND_READ_H
#define LAMC_FRONTEND_READ_H

#include "frontend/code.h"
#include "frontend/status.h"

#include <stdbool.h>

typedef enum { SYNTAX_BY_EXTENSION, SYNTAX_LAM, SYNTAX_DEBRUIJN, SYNTAX_BLC, SYNTAX_BLC8 } Syntax;

/* LET_DEFAULT is LET_REC, with a warning where tools disagree on the meaning. */
typedef enum { LET_DEFAULT, LET_REC, LET_PLAIN } LetMode;

/* All zeros are the defaults. */
typedef struct {
    Syntax syntax;
    LetMode let;
    bool open;
    const char *library; /* the folder of installed libraries, or NULL */
} ReadOptions;

/* What one input holds. It owns its tables until terms_free. */
typedef struct {
    const CodeTable *tables;
    size_t count;        /* at least 1 */
    const uint8_t *rest; /* the bytes after the term of a BLC file, which --io reads first */
    size_t rest_size;
    const char *const *imports; /* the paths of the files that it imports, however indirectly */
    size_t import_count;
    struct Arena *arena;
} Terms;

/* Each gives STATUS_OK, STATUS_TROUBLE for bad input, or STATUS_LIMIT when memory runs out.
 * After a failure there is nothing to free. */

/* The path "-" is standard input. */
Status read_file(const char *path, const ReadOptions *options, Terms *terms);

/* The label stands for the file's name in messages. */
Status read_text(const char *label, const char *text, size_t size, const ReadOptions *options,
                 Terms *terms);

/* An ARG of the command line: one term, or @PATH for one in a file. */
Status read_argument(const char *argument, const ReadOptions *options, Terms *terms);

/* The one term (function) (arguments[0]) ... (arguments[count - 1]). */
Status terms_apply(const CodeTable *function, const CodeTable *arguments, size_t count,
                   Terms *terms);

/* The one term that is the input list of --io, written out in full. An element is a list of the 8
 * bits of a byte or, if bits is set, the lowest bit of one. */
Status terms_input_list(const uint8_t *bytes, size_t size, bool bits, Terms *terms);

void terms_free(Terms *terms);

#endif
