/* A forked child, and messages between it and its parent.
 *
 * A message is a small header and a payload of arrays. The header goes through a socket. The
 * payload goes through a buffer that both processes have mapped, since sending the records of
 * --batch through the socket would cost a third as much as making them. A payload that is too
 * large for a buffer follows the header on the socket.
 */
#ifndef LAMC_BASE_OS_IPC_H
#define LAMC_BASE_OS_IPC_H

#include <stdbool.h>
#include <stddef.h>

/* A buffer must not be used for another message until the last one in it has been received. */
enum { IPC_BUFFERS = 2, IPC_BUFFER_SIZE = 1 << 19, IPC_PARTS = 2 };

typedef struct {
    int child;     /* in the parent, its process id; 0 once it has been ended */
    int socket;    /* can be read when a message has come, or the other side has gone */
    char *buffers; /* NULL if they could not be mapped; then everything goes by the socket */
    size_t buffers_size;
} IpcLink;

typedef struct {
    struct {
        void *bytes;
        size_t size;
    } parts[IPC_PARTS];
} IpcPayload;

/* An ARRAY as one part of a payload. */
#define IPC_ARRAY(array)                                                                           \
    { (array).items, (array).count * sizeof *(array).items }

/* Forks a child that calls `serve` and then exits. The child ignores Ctrl-C, and dies with this
 * process, however that ends. Returns false, with errno set, if there can be no child. */
bool ipc_start(IpcLink *link, void (*serve)(const IpcLink *link, void *context), void *context);

/* As ipc_start, for a child that only computes. It has no standard streams, takes no signal that it
 * can block, and leaves no core dump. The link's buffers are a shared copy of the `size` bytes, for
 * the two sides to use as they like, so messages must go by ipc_send_bytes. */
bool ipc_start_silent(IpcLink *link, const void *shared, size_t size,
                      void (*serve)(const IpcLink *link, void *context), void *context);

/* Kills the child and waits for it. Returns the name of the signal that ended it, or NULL if it
 * had exited by itself. */
const char *ipc_end(IpcLink *link);

/* These return false if the other side has gone, or Ctrl-C has come. The receiver reads the header
 * with ipc_receive, and must learn from it the buffer and the sizes of the payload's parts. */
bool ipc_send(const IpcLink *link, const void *header, size_t size, size_t buffer,
              IpcPayload payload);
bool ipc_send_bytes(const IpcLink *link, const void *bytes, size_t size);
bool ipc_receive(const IpcLink *link, void *bytes, size_t size);
bool ipc_receive_payload(const IpcLink *link, size_t buffer, IpcPayload payload);

#endif
