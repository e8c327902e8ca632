/* Reads text into code tables. frontend/read/pipeline/pipeline.h describes the stages.
 *
 * Errors and warnings go to standard error, and nothing here exits. A Status is STATUS_OK,
 * STATUS_TROUBLE for bad input, or STATUS_LIMIT when memory runs out. The caller frees the Terms
 * with terms_free; after a failure there is nothing to free.
 */
#ifndef LAMC_FRONTEND_READ_H
#define LAMC_FRONTEND_READ_H

#include "frontend/read_types.h"

/* The path "-" is standard input. */
Status read_file(const char *path, const ReadOptions *options, Terms *terms);

/* The label stands for the file's name in messages. */
Status read_text(const char *label, const char *text, size_t size, const ReadOptions *options,
                 Terms *terms);

/* As read_file, for a program that runs under --io. Of BLC on standard input only what has
 * arrived is read, so that the program can answer before its input ends. `bits` says that the
 * input is a list of bits. */
Status read_io_program(const char *path, const ReadOptions *options, bool bits, Terms *terms);

/* After a program in the characters 0 and 1, some white space on standard input is not input: the
 * line end just after the term or, if the input is such bits too, the spaces and line ends among
 * them. read_io_program drops it from what it has read. The caller passes each later chunk through
 * this function, which drops the rest. Returns the new size, which may be 0. */
size_t read_trim_input(uint8_t *bytes, size_t size);

/* A way to get a program's definitions (definitions.h), which few runs need. `get` may be NULL. */
typedef struct {
    Status (*get)(void *context, CodeTable *definitions);
    void *context;
} ProgramDefinitions;

/* An ARG of the command line: one term, or @PATH for one in a file. If it has a list in brackets,
 * it sees the program's `cons` and `nil`, unless it defines or imports its own. */
Status read_argument(const char *argument, const ReadOptions *options, ProgramDefinitions program,
                     Terms *terms);

/* Sets a function that is called many times a second while a huge term is being read. It gets
 * the fraction that is done, which is 0 in the first call and 1 in the last. */
void read_on_progress(void (*call)(double share));

/* Makes the term (function) (arguments[0]) ... (arguments[count - 1]). */
Status terms_apply(const CodeTable *function, const CodeTable *arguments, size_t count,
                   Terms *terms);

/* Makes the input list of --io as a term. Each element is the list of a byte's 8 bits or, if
 * `bits` is set, the byte's lowest bit. */
Status terms_input_list(const uint8_t *bytes, size_t size, bool bits, Terms *terms);

#endif
