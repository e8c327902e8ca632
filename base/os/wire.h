/* Messages between two processes: a header on a socket, and arrays in memory that both have mapped.
 * Copying records through the socket would cost a third as much as making them. */
#ifndef LAMC_BASE_OS_WIRE_H
#define LAMC_BASE_OS_WIRE_H

#include <stdbool.h>
#include <stddef.h>

/* Each side may have one message in each slot that the other has not taken yet. */
enum { WIRE_SLOTS = 2, WIRE_SLOT_SIZE = 1 << 19, WIRE_PARTS = 3 };

typedef struct {
    int socket;
    char *slots; /* if NULL, all goes by the socket, as whatever is too large for a slot does */
} Wire;

typedef struct {
    struct {
        void *bytes;
        size_t size;
    } parts[WIRE_PARTS];
} WireLoad;

#define WIRE_ARRAY(array)                                                                          \
    { (array).items, (array).count * sizeof *(array).items }

/* Forks, with a wire between the two processes. It gives what fork gives. */
int wire_fork(Wire *wire);
void wire_close(Wire *wire);

/* These give false if the other side has gone, or Ctrl-C has come. The header tells the receiver
 * the slot and the sizes of the load. */
bool wire_send(const Wire *wire, const void *header, size_t size, size_t slot, WireLoad load);
bool wire_receive_header(const Wire *wire, void *header, size_t size);
bool wire_receive_load(const Wire *wire, size_t slot, WireLoad load);

#endif
