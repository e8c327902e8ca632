/* Sliding and growing the window, and keeping count of the lines that have left it. */
#include "frontend/read/stream/window.h"

enum { WINDOW_CHUNK = 1 << 16, WINDOW_LONG_LINE = 1 << 12 };

void window_start(TextWindow *window) {
    window->base = 0;
    window->mark = window->place = (SourcePlace){.line = 1, .column = 1};
    window->source = (Source){window->file.label, window->file.path,      "",
                              .partial = true,    .marks = &window->mark, .mark_count = 1};
}

SourcePlace window_place(TextWindow *window, size_t offset) {
    if (offset < window->place.offset)
        window->place = window->mark;
    source_advance(&window->source, &window->place, offset);
    return window->place;
}

void window_slide(TextWindow *window, size_t offset) {
    if (offset == 0)
        return;
    SourcePlace place = window_place(window, offset);
    window->mark = window->place = (SourcePlace){.line = place.line, .column = place.column};
    TextBuffer *text = &window->file.text;
    memmove(text->items, text->items + offset, text->count -= offset);
    window->source.size -= offset;
    window->base += offset;
}

/* The window may end after the last line end or semicolon; or, far into a long line, after a
 * space. */
static size_t window_end(const TextWindow *window) {
    const TextBuffer *text = &window->file.text;
    for (size_t end = text->count; end > window->source.size; end--) {
        char last = text->items[end - 1];
        if (last == '\n' || last == ';' ||
            (last == '\r' && end < text->count) || /* not the half of a CR LF */
            (last == ' ' && text->count - end > WINDOW_LONG_LINE))
            return end;
    }
    return window->source.size;
}

Status window_grow(TextWindow *window, bool *grown) {
    InputFile *file = &window->file;
    if (file->damaged && window->source.size == file->text.count)
        return input_file_report_damage(file, &window->source);
    size_t had = file->bytes.count, held = file->text.count;
    size_t wanted = had + (held > WINDOW_CHUNK ? held : WINDOW_CHUNK);
    Status status = input_file_read(file, wanted, 0);
    /* At the start, wait briefly too: if a short pipe ends, all its definitions are known. */
    size_t chunks = held / (WINDOW_CHUNK / 2) + (window->base + held == 0 ? 2 : 0);
    if (status == STATUS_OK && file->bytes.count > had)
        status = input_file_read_burst(file, wanted, chunks);
    if (status == STATUS_OK)
        status = input_file_decode(file, window->probe);
    size_t end = file->ended || file->damaged ? file->text.count : window_end(window);
    window->source.partial = !file->ended || file->damaged;
    *grown = end > window->source.size || !window->source.partial || file->damaged;
    window->source.text = file->text.items ? file->text.items : "";
    window->source.size = end;
    return status;
}
