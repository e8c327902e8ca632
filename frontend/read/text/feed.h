/* An input that is read piece by piece, of which a window is in memory. Failures are reported here.
 */
#ifndef LAMC_FRONTEND_READ_TEXT_FEED_H
#define LAMC_FRONTEND_READ_TEXT_FEED_H

#include "base/unicode.h"
#include "frontend/source.h"

#include <sys/types.h>

enum { FEED_FOR_EVER = -1 };

/* How far to look for the zero bytes of UTF-16 without a byte-order mark. Any text may follow bits.
 */
enum { FEED_PROBE = 1024, FEED_PROBE_BITS = 4 };

typedef struct {
    size_t width; /* of a code unit, in bytes; 1 is UTF-8, and 0 not yet known */
    bool big_endian;
} FeedEncoding;

typedef struct {
    const char *label, *path; /* as in a Source */
    int descriptor;
    off_t start; /* of a regular file, which can be read again; else -1 */
    size_t expected;
    bool packed; /* it need not be text */
    bool ended, damaged;
    FeedEncoding encoding;
    TextBuffer bytes; /* as they were read */
    TextBuffer text;  /* in UTF-8, once feed_decode has moved them here */
} Feed;

/* The path "-" is standard input. There is nothing to close after a failure. */
Status feed_open(const char *path, bool packed, Feed *feed);
void feed_close(Feed *feed);

/* Adds to the bytes until there are as many as wanted, the input ends, or nothing has come for so
 * many milliseconds. */
Status feed_read(Feed *feed, size_t wanted, int patience);

/* Goes on for at most so many pieces, while each comes within a moment of the last. */
Status feed_linger(Feed *feed, size_t wanted, size_t pieces);

/* Waits for at least one more byte, or the end. */
Status feed_wait(Feed *feed);

/* Goes back to the start of a regular file. */
Status feed_rewind(Feed *feed);

/* Moves all whole characters from the bytes to the text. It stops for good at a damaged one. */
Status feed_decode(Feed *feed, size_t probe);
Status feed_report_damage(const Feed *feed, const Source *source);

/* The encoding that some first bytes are in. */
FeedEncoding feed_encoding(const char *bytes, size_t size, size_t probe);

Status feed_diagnostic_too_large(const char *label);

#endif
