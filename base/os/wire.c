/* The socket and the shared memory of a wire. */
#include "base/os/wire.h"

#include "base/os/watch.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

enum { WIRE_SHARED_SIZE = WIRE_SLOTS * WIRE_SLOT_SIZE };

int wire_fork(Wire *wire) {
    int sockets[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) != 0)
        return -1;
    char *slots =
        mmap(NULL, WIRE_SHARED_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    int process = fork(), cause = errno;
    *wire = (Wire){sockets[process == 0], slots == MAP_FAILED ? NULL : slots};
    close(sockets[process != 0]);
    if (process < 0)
        wire_close(wire);
    else if (wire->slots)
        madvise(slots, WIRE_SHARED_SIZE, MADV_DONTFORK);
    errno = cause;
    return process;
}

void wire_close(Wire *wire) {
    close(wire->socket);
    if (wire->slots)
        munmap(wire->slots, WIRE_SHARED_SIZE);
    *wire = (Wire){.socket = -1};
}

static bool socket_put(int socket, const void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t sent = send(socket, (const char *)bytes + done, size - done, MSG_NOSIGNAL);
        if (sent >= 0)
            done += (size_t)sent;
        else if (errno != EINTR || watch_stop() == STOP_INTERRUPT)
            return false;
    }
    return true;
}

static bool socket_get(int socket, void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t got = recv(socket, (char *)bytes + done, size - done, MSG_WAITALL);
        if (got > 0)
            done += (size_t)got;
        else if (got == 0 || errno != EINTR || watch_stop() == STOP_INTERRUPT)
            return false;
    }
    return true;
}

/* Where the load goes, or NULL for the socket. */
static char *wire_place(const Wire *wire, size_t slot, const WireLoad *load) {
    size_t total = 0;
    for (size_t i = 0; i < WIRE_PARTS; i++)
        total += load->parts[i].size;
    return wire->slots && total <= WIRE_SLOT_SIZE ? wire->slots + slot * WIRE_SLOT_SIZE : NULL;
}

bool wire_send(const Wire *wire, const void *header, size_t size, size_t slot, WireLoad load) {
    char *place = wire_place(wire, slot, &load);
    for (size_t i = 0; place && i < WIRE_PARTS; i++)
        if (load.parts[i].size)
            place = mempcpy(place, load.parts[i].bytes, load.parts[i].size);
    bool sent = socket_put(wire->socket, header, size);
    for (size_t i = 0; sent && !place && i < WIRE_PARTS; i++)
        sent = socket_put(wire->socket, load.parts[i].bytes, load.parts[i].size);
    return sent;
}

bool wire_receive_header(const Wire *wire, void *header, size_t size) {
    return socket_get(wire->socket, header, size);
}

bool wire_receive_load(const Wire *wire, size_t slot, WireLoad load) {
    const char *place = wire_place(wire, slot, &load);
    for (size_t i = 0; i < WIRE_PARTS; i++) {
        size_t size = load.parts[i].size;
        if (place && size) {
            memcpy(load.parts[i].bytes, place, size);
            place += size;
        } else if (!socket_get(wire->socket, load.parts[i].bytes, size)) {
            return false;
        }
    }
    return true;
}
