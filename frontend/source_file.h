/* Loads a whole input into a Source, and decodes it. Failures are reported here. */
#ifndef LAMC_FRONTEND_SOURCE_FILE_H
#define LAMC_FRONTEND_SOURCE_FILE_H

#include "base/status.h"
#include "frontend/source.h"

/* Reads a file, or standard input for "-". The caller frees the source, but not after a failure.
 * Unless `packed` allows any bytes, a file that starts with zero bytes is rejected at once. */
Status source_file_load(const char *path, bool packed, Source *source);

/* Values for the probe below. BLC's is short, as arbitrary input may follow the term. */
enum { SOURCE_PROBE = 1024, SOURCE_PROBE_BLC = 4 };

/* Converts UTF-16 and UTF-32 to UTF-8, and drops a byte-order mark. Without a mark, those encodings
 * are recognized by the zeros among the first `probe` bytes. Any other text stays as it is. */
Status source_file_decode(Source *source, size_t probe);

#endif
