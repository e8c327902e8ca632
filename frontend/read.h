/* Text to code tables. Errors and warnings go to standard error; nothing here exits. */
#ifndef LAMC_FRONTEND_READ_H
#define LAMC_FRONTEND_READ_H

#include "base/status.h"
#include "frontend/code.h"

#include <stdbool.h>

typedef enum {
    SYNTAX_BY_EXTENSION,
    SYNTAX_LAM,
    SYNTAX_DEBRUIJN,
    SYNTAX_BLC,
    SYNTAX_BLC8,
    SYNTAX_LETTERS,
    SYNTAX_SEXP,
    SYNTAX_DEBRUIJN0
} Syntax;

/* The words of --from, in the order of Syntax. */
#define SYNTAX_CHOICES "lam|debruijn|blc|blc8|letters|sexp|debruijn0"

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
    const uint32_t *lines; /* where each term starts, from 1 */
    size_t count;          /* at least 1 */
    const uint8_t *rest;   /* the bytes after the term of a BLC file, which --io reads first */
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

/* As read_file, for a program that runs under --io. A BLC term on standard input is read no
 * further than has arrived, so that the program can answer what comes later. Each later piece of
 * standard input goes through read_trim_input, which drops the layout that is not input and gives
 * the new size. That may be 0. */
Status read_io_program(const char *path, const ReadOptions *options, bool bits, Terms *terms);
size_t read_trim_input(uint8_t *bytes, size_t size);

/* An ARG of the command line: one term, or @PATH for one in a file. */
Status read_argument(const char *argument, const ReadOptions *options, Terms *terms);

/* From now on the call is made, many times a second, while a huge term is being read. It gets the
 * share that is done, which is 0 the first time and 1 the last. */
void read_on_progress(void (*call)(double share));

/* The one term (function) (arguments[0]) ... (arguments[count - 1]). */
Status terms_apply(const CodeTable *function, const CodeTable *arguments, size_t count,
                   Terms *terms);

/* The one term that is the input list of --io, written out in full. An element is a list of the 8
 * bits of a byte or, if bits is set, the lowest bit of one. */
Status terms_input_list(const uint8_t *bytes, size_t size, bool bits, Terms *terms);

void terms_free(Terms *terms);

/* The terms of an input one at a time, in memory that does not grow with their number. They mean
 * what they mean to read_file; where a pipe shows too late that one did not, that is an error. An
 * empty input has no terms, and after a second BLC term nothing is input. */
typedef struct TermStream TermStream;

typedef enum {
    STREAM_TERM,
    STREAM_END,
    STREAM_WAITING /* ask again once stream_descriptor can be read */
} StreamState;

typedef struct {
    StreamState state;
    CodeTable table; /* lives until the stream's next call */
    uint64_t line;
} StreamTerm;

/* The strings must outlive the stream. */
Status stream_open_file(const char *path, const ReadOptions *options, TermStream **stream);
Status stream_open_text(const char *label, const char *text, size_t size,
                        const ReadOptions *options, TermStream **stream);

/* The call is made once, just before stream_next reports an error: the time to finish the output
 * of the earlier terms. It must not use the stream. */
void stream_before_error(TermStream *stream, void (*call)(void *context), void *context);

/* Waits for input only for a moment. After a failure the stream can only be closed. */
Status stream_next(TermStream *stream, StreamTerm *term);
int stream_descriptor(const TermStream *stream);

/* The stream may be NULL. */
void stream_close(TermStream *stream);

#endif
