/* An input that is read piece by piece, of which a window is in memory. Failures are reported here.
 */
#ifndef LAMC_FRONTEND_READ_DECODE_INPUT_FILE_H
#define LAMC_FRONTEND_READ_DECODE_INPUT_FILE_H

#include "base/unicode.h"
#include "frontend/source.h"

#include <sys/types.h>

enum { INPUT_FILE_NO_TIMEOUT = -1 };

/* How far to look for the zero bytes of UTF-16 without a byte-order mark. Any text may follow bits.
 */
enum { SOURCE_PROBE = 1024, SOURCE_PROBE_BLC = 4 };

typedef struct {
    size_t width; /* of a code unit, in bytes; 1 is UTF-8, and 0 not yet known */
    bool big_endian;
} TextEncoding;

typedef struct {
    const char *label, *path; /* as in a Source */
    int descriptor;
    off_t start; /* of a regular file, which can be read again; else -1 */
    size_t expected;
    bool packed; /* it need not be text */
    bool ended, damaged;
    TextEncoding encoding;
    TextBuffer bytes; /* as they were read */
    TextBuffer text;  /* in UTF-8, once input_file_decode has moved them here */
} InputFile;

/* The path "-" is standard input. There is nothing to close after a failure. */
Status input_file_open(const char *path, bool packed, InputFile *file);
void input_file_close(InputFile *file);

/* Adds to the bytes until there are as many as wanted, the input ends, or nothing has come for so
 * many milliseconds. */
Status input_file_read(InputFile *file, size_t wanted, int timeout);

/* Goes on for at most so many chunks, while each comes within a moment of the last. */
Status input_file_read_burst(InputFile *file, size_t wanted, size_t chunks);

/* Waits for at least one more byte, or the end. */
Status input_file_wait(InputFile *file);

/* Goes back to the start of a regular file. */
Status input_file_rewind(InputFile *file);

/* Moves all whole characters from the bytes to the text. It stops for good at a damaged one. */
Status input_file_decode(InputFile *file, size_t probe);
Status input_file_report_damage(const InputFile *file, const Source *source);

/* The encoding that some first bytes are in. */
TextEncoding input_file_encoding(const char *bytes, size_t size, size_t probe);

Status input_file_too_large(const char *label);

#endif
