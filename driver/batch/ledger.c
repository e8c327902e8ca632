/* Writes records so that each appears whole or not at all. */
#include "driver/batch/record.h"

#include "base/os/progress.h"
#include "base/os/watch.h"
#include "base/report.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

Ledger ledger_open(void) {
    struct stat file = {0};
    fstat(STDOUT_FILENO, &file);
    return (Ledger){.is_file = S_ISREG(file.st_mode)};
}

/* Where the last whole record before this offset ends. */
static size_t ledger_last_end(const char *text, size_t offset) {
    const char *end = memrchr(text, '\n', offset);
    return end ? (size_t)(end - text) + 1 : 0;
}

/* A pipe takes up to PIPE_BUF bytes whole or not at all, so Ctrl-C need not wait for its reader. */
static size_t ledger_portion(const Ledger *ledger, const char *text, size_t size) {
    if (ledger->is_file && watch_stop() != STOP_INTERRUPT)
        return size;
    size_t whole = ledger_last_end(text, size < PIPE_BUF ? size : PIPE_BUF);
    return whole ? whole : (size_t)((const char *)memchr(text, '\n', size) - text) + 1;
}

/* A full disk has cut a record short. Gives STATUS_TROUBLE. */
static Status ledger_take_back(const Ledger *ledger, size_t size) {
    Status status = report_failed_write();
    struct stat file;
    if (ledger->is_file && size && fstat(STDOUT_FILENO, &file) == 0 &&
        lseek(STDOUT_FILENO, 0, SEEK_CUR) == file.st_size &&
        ftruncate(STDOUT_FILENO, file.st_size - (off_t)size) == 0)
        lseek(STDOUT_FILENO, 0, SEEK_END);
    return status;
}

Status ledger_write(Ledger *ledger, const Records *records) {
    const char *text = records->text.items;
    size_t size = records->text.count;
    if (size && !ledger->is_file)
        progress_hide();
    for (size_t done = 0; done < size;) {
        if (watch_stop() == STOP_INTERRUPT) {
            struct pollfd out = {.fd = STDOUT_FILENO, .events = POLLOUT};
            if ((done == 0 || text[done - 1] == '\n') && poll(&out, 1, 0) != 1)
                return STATUS_LIMIT;
            /* A long record waits for its reader, but only until the next Ctrl-C. */
            signal(SIGINT, SIG_DFL);
        }
        ssize_t written =
            write(STDOUT_FILENO, text + done, ledger_portion(ledger, text + done, size - done));
        if (written >= 0)
            done += (size_t)written;
        else if (errno == EAGAIN)
            poll(&(struct pollfd){.fd = STDOUT_FILENO, .events = POLLOUT}, 1, -1);
        else if (errno != EINTR)
            return ledger_take_back(ledger, done - ledger_last_end(text, done));
    }
    ledger->count += records->count;
    ledger->worst = records->worst > ledger->worst ? records->worst : ledger->worst;
    if (*records->trouble)
        return report_failure(STATUS_TROUBLE, "%s", records->trouble);
    if (progress_due())
        progress_show("%s terms", figure_of_number((double)ledger->count).text);
    return STATUS_OK;
}
