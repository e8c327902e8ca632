/* The decode stage: reads a file or a pipe chunk by chunk, and converts its bytes to UTF-8.
 * Failures are reported here. frontend/source_file.h does the same for a whole input at once. */
#ifndef LAMC_FRONTEND_READ_DECODE_INPUT_FILE_H
#define LAMC_FRONTEND_READ_DECODE_INPUT_FILE_H

#include "base/os/files.h"
#include "base/unicode.h"
#include "frontend/diagnostic.h"

typedef struct {
    size_t width; /* of a code unit, in bytes: 1 for UTF-8, and 0 while it is unknown */
    bool big_endian;
} TextEncoding;

/* An input owns its two buffers. The user removes from their fronts what it is done with. */
typedef struct {
    const char *label, *path; /* as in a Source */
    FileHandle handle;
    bool packed;  /* any bytes are allowed, and not only text */
    bool ended;   /* all the bytes have been read */
    bool damaged; /* decoding has stopped at invalid UTF-16 or UTF-32 */
    TextEncoding encoding;
    TextBuffer bytes; /* read, and not yet decoded */
    TextBuffer text;  /* decoded */
} InputFile;

/* The path "-" is standard input. There is nothing to close after a failure. */
Status input_file_open(const char *path, bool packed, InputFile *file);
void input_file_close(InputFile *file);

/* Reads until there are `wanted` bytes, the input ends, or nothing has come for `timeout`
 * milliseconds. The timeout may be FILES_NO_TIMEOUT. */
Status input_file_read(InputFile *file, size_t wanted, int timeout);

/* As input_file_read, but it stops after the given number of chunks, or when the writer pauses. */
Status input_file_read_burst(InputFile *file, size_t wanted, size_t chunks);

/* Empties the buffers, and goes back to the start of a regular file. */
Status input_file_rewind(InputFile *file);

/* Moves all whole characters from the bytes to the text, up to the first invalid one. The probe is
 * that of source_file_decode. */
Status input_file_decode(InputFile *file, size_t probe);

/* Guesses the encoding of an input from its first bytes. */
TextEncoding input_file_encoding(const char *bytes, size_t size, size_t probe);

/* Each reports an error. The damage is at the end of the source, which holds the decoded text. */
Status input_file_report_damage(const InputFile *file, const Source *source);
Status input_file_too_large(const char *label);

#endif
