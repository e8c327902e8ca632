/* Definitions that last from one input to the next, for the REPL.
 *
 * A name may be defined again; earlier definitions that used it keep their meaning. An input that
 * fails leaves the session as it was. Statuses and messages are those of read.h. The Terms given
 * back are the caller's to free, do not depend on the session, and may have a count of 0.
 */
#ifndef LAMC_FRONTEND_SESSION_H
#define LAMC_FRONTEND_SESSION_H

#include "frontend/read.h"

typedef struct Reader Session;

/* NULL when memory runs out. The options' library must outlive the session. */
Session *session_open(const ReadOptions *options);
void session_close(Session *session);

/* Sets ReadOptions.folded for the inputs to come. */
void session_set_folded(Session *session, bool folded);

/* Keeps the definitions and imports of a text or a file, and returns its terms. */
Status session_read(Session *session, const char *label, const char *text, size_t size,
                    Terms *terms);
Status session_load(Session *session, const char *path, Terms *terms);

/* As `import "name"`, whatever the session's syntax. The name must not contain a quote. */
Status session_import(Session *session, const char *name);

/* As session_read, but the name stands for a closed term, unless it is defined. */
Status session_read_with(Session *session, const char *name, const CodeTable *term,
                         const char *label, const char *text, size_t size, Terms *terms);

/* What the lines of a text have shown so far. It is all zeros for a new text. */
typedef struct {
    size_t scanned, parsed;  /* in bytes */
    int64_t brackets;        /* open ones, of any kind */
    size_t lets, inner_lets; /* with no `in` yet; the latter cannot be definitions */
    size_t comments;         /* open block comments, and the characters that open one */
    char comment[2];
    bool in_item, after_lambda, needs_more; /* as of the last token */
    bool is_doubtful;                       /* the parser may find other tokens */
} PendingScan;

/* Whether the text needs another line: it ends inside parentheses, a comment or a let, or where
 * a term must follow. `let x = t` alone is a whole definition. Prints nothing. The text must be
 * that of the last call with this scan, and whole lines more. */
bool session_incomplete(const Session *session, PendingScan *scan, const char *text, size_t size);

/* The defined names, in the order in which each was first defined. They live as long as the
 * session. */
size_t session_name_count(const Session *session);
const char *session_name(const Session *session, size_t index);

/* The one term that is session_name(index), wrapped in the definitions that it needs. */
Status session_definition(Session *session, size_t index, Terms *terms);

/* Definitions are numbered from 0 in the order in which they were read. A name that is defined
 * again keeps its index, and gets another number. */
uint32_t session_definition_count(const Session *session);
uint32_t session_definition_number(const Session *session, size_t index);

/* One table that lists these names, in order (definitions.h). There must be some. */
Status session_list(Session *session, const size_t *indices, size_t count, Terms *terms);

/* The definitions for FORMAT_VALUE, as a file would have them: one table, or none. */
Status session_scope(Session *session, Terms *terms);

#endif
