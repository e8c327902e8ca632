/* Reads and decodes a whole input at once. */
#include "frontend/source_file.h"

#include "frontend/read/decode/input_file.h"

Status source_file_load(const char *path, bool packed, Source *source) {
    InputFile file;
    *source = (Source){0};
    Status status = input_file_open(path, packed, &file);
    if (status != STATUS_OK)
        return status;
    if (file.handle.size > SOURCE_MAX_SIZE)
        status = input_file_too_large(file.label);
    else if (file.handle.size > 0 && !ARRAY_RESERVE(file.bytes, (size_t)file.handle.size + 1))
        status = report_no_memory();
    else
        status = input_file_read(&file, SOURCE_MAX_SIZE + 1, FILES_NO_TIMEOUT);
    if (status == STATUS_OK) {
        *source = (Source){file.label, file.path, file.bytes.items, file.bytes.count,
                           .owned = file.bytes.items};
        file.bytes.items = NULL;
    }
    input_file_close(&file);
    return status;
}

static Status source_recode(Source *source, size_t probe) {
    InputFile file = {.ended = true};
    if (!text_buffer_append(&file.bytes, source->text, source->size))
        return report_no_memory();
    source_free(source);
    Status status = input_file_decode(&file, probe);
    source->text = source->owned = file.text.items;
    source->size = file.text.count;
    ARRAY_FREE(file.bytes);
    return file.damaged ? input_file_report_damage(&file, source) : status;
}

Status source_file_decode(Source *source, size_t probe) {
    if (source->size > SOURCE_MAX_SIZE)
        return input_file_too_large(source->label);
    if (source->size > 0 && input_file_encoding(source->text, source->size, probe).width > 1)
        return source_recode(source, probe);
    if (source->size >= 3 && memcmp(source->text, "\xEF\xBB\xBF", 3) == 0) {
        source->text += 3;
        source->size -= 3;
    }
    return STATUS_OK;
}
