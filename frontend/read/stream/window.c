/* Sliding and growing the window, and keeping count of the lines that have left it. */
#include "frontend/read/stream/window.h"

enum { WINDOW_PIECE = 1 << 16, WINDOW_LONG_LINE = 1 << 12 };

void window_start(Window *window) {
    window->base = 0;
    window->mark = window->place = (SourcePlace){.line = 1, .column = 1};
    window->source = (Source){window->feed.label, window->feed.path,      "",
                              .partial = true,    .marks = &window->mark, .mark_count = 1};
}

SourcePlace window_place(Window *window, size_t offset) {
    if (offset < window->place.offset)
        window->place = window->mark;
    source_advance(&window->source, &window->place, offset);
    return window->place;
}

void window_slide(Window *window, size_t offset) {
    if (offset == 0)
        return;
    SourcePlace place = window_place(window, offset);
    window->mark = window->place = (SourcePlace){.line = place.line, .column = place.column};
    TextBuffer *text = &window->feed.text;
    memmove(text->items, text->items + offset, text->count -= offset);
    window->source.size -= offset;
    window->base += offset;
}

/* After the last line end or semicolon; in a long line, after the last space. */
static size_t window_end(const Window *window) {
    const TextBuffer *text = &window->feed.text;
    for (size_t end = text->count; end > window->source.size; end--) {
        char last = text->items[end - 1];
        if (last == '\n' || last == ';' ||
            (last == '\r' && end < text->count) || /* not the half of a CR LF */
            (last == ' ' && text->count - end > WINDOW_LONG_LINE))
            return end;
    }
    return window->source.size;
}

Status window_grow(Window *window, bool *grown) {
    Feed *feed = &window->feed;
    if (feed->damaged && window->source.size == feed->text.count)
        return feed_report_damage(feed, &window->source);
    size_t had = feed->bytes.count, held = feed->text.count;
    size_t wanted = had + (held > WINDOW_PIECE ? held : WINDOW_PIECE);
    Status status = feed_read(feed, wanted, 0);
    /* The end of a short pipe is worth a moment too: its definitions are then all known. */
    size_t pieces = held / (WINDOW_PIECE / 2) + (window->base + held == 0 ? 2 : 0);
    if (status == STATUS_OK && feed->bytes.count > had)
        status = feed_linger(feed, wanted, pieces);
    if (status == STATUS_OK)
        status = feed_decode(feed, window->probe);
    size_t end = feed->ended || feed->damaged ? feed->text.count : window_end(window);
    window->source.partial = !feed->ended || feed->damaged;
    *grown = end > window->source.size || !window->source.partial || feed->damaged;
    window->source.text = feed->text.items ? feed->text.items : "";
    window->source.size = end;
    return status;
}
