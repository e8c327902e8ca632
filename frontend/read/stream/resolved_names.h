/* On a pipe, a definition may arrive after a term that used its name has been returned. With
 * --open, for instance, the term `f` is a constant, but a later `f = \x.x` would have changed
 * that had the input been read whole. Such a definition is an error, and this module detects it. */
#ifndef LAMC_FRONTEND_READ_STREAM_RESOLVED_NAMES_H
#define LAMC_FRONTEND_READ_STREAM_RESOLVED_NAMES_H

#include "frontend/read/common/reader.h"

/* The names that the returned terms took for numerals, constants or imports. All zeros is empty. */
typedef struct {
    Names names;
    ARRAY(bool) imported; /* by name */
    bool overflowed;      /* there were too many to keep, so any new definition is an error */
    bool cut_words;       /* --from letters has cut a word, which a longer name could change */
    size_t checked;       /* the size of the prescan's text when the latest term was returned */
} ResolvedNames;

/* Notes the uses of a term that is about to be returned, and those of the input's definitions,
 * which were loaded from `text_size` bytes of the prescan's text. */
Status resolved_names_note(ResolvedNames *resolved, const Reader *reader, const ReaderItem *term,
                           size_t text_size);

/* Reports an error if a definition that has just been loaded changes any of those uses. */
Status resolved_names_check(const ResolvedNames *resolved, const Reader *reader);

void resolved_names_free(ResolvedNames *resolved);

#endif
