/* Bracketed paste, as xterm defines it, and a guess for terminals that lack it. */
#include "cli/repl/paste.h"

#include "base/array.h"
#include "base/os/channel.h"
#include "base/os/tool/console.h"

#include <string.h>
#include <wchar.h>

typedef ARRAY(wchar_t) WideText;

/* Reads up to the closing mark, and turns each carriage return into a newline. If memory runs out,
 * this still reads the whole paste before it returns false. */
static bool read_paste(EditLine *line_editor, WideText *text) {
    static const wchar_t mark[] = L"\033[201~";
    bool whole = true;
    size_t matched = 0;
    for (wchar_t character = 0; mark[matched];) {
        if (el_wgetc(line_editor, &character) != 1)
            return false;
        matched = character == mark[matched] ? matched + 1 : character == *mark;
        whole = whole && ARRAY_PUSH(*text, !character          ? L' '
                                           : character == '\r' ? L'\n'
                                                               : character);
    }
    if (whole)
        text->count -= matched;
    return whole;
}

static unsigned char take_paste(EditLine *line_editor, wint_t key) {
    (void)key;
    WideText text = {0};
    bool taken = read_paste(line_editor, &text) && text.items;
    if (taken) {
        bool entered = text.count && text.items[text.count - 1] == '\n';
        text.items[text.count - entered] = '\0';
        taken = !*text.items || el_winsertstr(line_editor, text.items) == 0;
        if (taken && entered)
            el_wpush(line_editor, L"\n");
    }
    ARRAY_FREE(text);
    return taken ? CC_REFRESH : CC_ERROR;
}

void paste_start(EditLine *line_editor) {
    const char *terminal = getenv("TERM");
    if (!terminal || strcmp(terminal, "dumb") == 0)
        return;
    el_wset(line_editor, EL_ADDFN, L"lamc-paste", L"Insert a marked paste", take_paste);
    el_set(line_editor, EL_BIND, "\033[200~", "lamc-paste", NULL);
    el_set(line_editor, EL_BIND, "-a", "\033[200~", "lamc-paste", NULL);
    console_mark_pastes(true);
}

static bool input_is_waiting(void) {
    return channel_await_input(&(int){STANDARD_INPUT}, 1, 0) > 0;
}

/* Further Tabs and a last Enter do not make a paste, since someone may have typed them ahead. */
bool paste_takes_tab(EditLine *line_editor) {
    enum { MOST_AHEAD = 64 };
    wchar_t ahead[MOST_AHEAD + 1] = {0};
    size_t count = 0;
    while (count < MOST_AHEAD && (!count || ahead[count - 1] == '\t') && input_is_waiting() &&
           el_wgetc(line_editor, &ahead[count]) == 1)
        count++;
    size_t tabs = wcsspn(ahead, L"\t");
    bool pasted = count && (ahead[tabs] >= ' ' || input_is_waiting());
    for (size_t i = 0; pasted && i <= tabs; i++)
        el_winsertstr(line_editor, L"\t");
    if (ahead[pasted ? tabs : 0])
        el_wpush(line_editor, ahead + (pasted ? tabs : 0));
    return pasted;
}
