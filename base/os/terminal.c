/* Queries of a terminal. */
#include "base/os/terminal.h"

#include <sys/ioctl.h>
#include <unistd.h>

bool terminal_attached(int descriptor) {
    return isatty(descriptor);
}

unsigned terminal_width(int descriptor) {
    struct winsize window = {0};
    ioctl(descriptor, TIOCGWINSZ, &window);
    return window.ws_col ? window.ws_col : 80;
}
