/* The input list has labels written by hand. They count what the list would cost if it were written
 * out as the term's last argument. */
#include "runtime/input.h"

#include "runtime/backtrack.h"
#include "runtime/load.h"

/* The static entries: \a.\b.a, \a.\b.b, and the lists of 1 to 8 bits, which share their tails. */
enum { ELEMENT_FIRST, ELEMENT_SECOND, ELEMENT_LISTS, CELL_SIZE = 3 };

static Word bit_list(Word elements, Word length, Word bits) {
    if (!length)
        return elements + ELEMENT_SECOND;
    return elements + ELEMENT_LISTS + (((Word)1 << length) - 2 + bits) * CELL_SIZE;
}

/* Turns the entry of the unread rest into the list's end, or into a cell whose tail is a new unread
 * rest at the address `next`. Gives false, and does nothing, if the input must be fed first. */
static bool input_read(Machine *machine, Word unread, Word next) {
    Word *heap = heap_of(&machine->storage);
    if (machine->input == machine->input_end) {
        if (machine->input_ended)
            heap[unread] = INFO_SECOND;
        return machine->input_ended;
    }
    Word byte = *machine->input++, elements = machine->input_elements;
    heap[next] = INFO_UNREAD;
    heap[unread] = INFO_CELL;
    heap[unread + 1] =
        machine->options.input == INPUT_BITS ? elements + (byte & 1) : bit_list(elements, 8, byte);
    heap[unread + 2] = next;
    if (unread >= machine->storage.spaces.old.start)
        heap_remember_quickly(&machine->storage, unread);
    return true;
}

static LABEL(input_unread) {
    if (HEAP_IS_FULL)
        GO(lamc_collect);
    if (!input_read(machine_of(heap), self, hp))
        LEAVE(EVENT_INPUT);
    hp += UNREAD_SIZE;
    ENTER_SELF;
}

/* \z. z head tail */
static LABEL(input_cell) {
    if (sp == floor_of(storage_of(heap)))
        GO(lamc_underflow);
    if (HEAP_IS_FULL)
        GO(lamc_collect);
    Word z = sp[-1];
    sp[-1] = heap[self + 2];
    *sp++ = heap[self + 1];
    hp++;
    m++;
    e += (z >> CHAIN_SHIFT) + 1;
    self = z & ADDRESS_MASK;
    ENTER_SELF;
}

/* A byte of the input is a normal form, so one that reaches the output is not walked again. */
static LABEL(input_byte) {
    enum { ABSTRACTIONS = 8 * 3 + 2, HEADS = 8 * 2 + 1 };
    Machine *machine = machine_of(heap);
    if (near_watermark(machine, sp))
        GO(backtrack_lower_watermark);
    if (sp != floor_of(&machine->storage) || frame_entry(sp) >= FRAME_TAGS)
        GO(input_cell);
    if (pieces_buffer_lacks(machine, 1))
        LEAVE(EVENT_FULL);
    if (machine->piece)
        *machine->piece++ = (Piece){.kind = PIECE_BYTE, .level = heap[self] >> HEADER_SHIFT};
    machine->counts.c2 += ABSTRACTIONS;
    machine->counts.c6 += HEADS - 1;
    m += ABSTRACTIONS;
    e += HEADS;
    GO(backtrack_resume);
}

/* \a.\b.a and \a.\b.b */
static LABEL(input_choice) {
    if (sp < floor_of(storage_of(heap)) + 2)
        GO(lamc_underflow);
    sp -= 2;
    Word chosen = sp[heap[self] == INFO_FIRST];
    m += 2;
    e += (chosen >> CHAIN_SHIFT) + 1;
    self = chosen & ADDRESS_MASK;
    ENTER_SELF;
}

static Info input_constructor(Label *label, uint8_t arity, Word selected, Word fields) {
    Info info = builtin_info(label, 1 + fields, fields);
    info.shape = SHAPE(arity, selected, fields);
    info.m = info.arity = arity;
    info.e = 1;
    return info;
}

static void input_install(Machine *machine, Word address) {
    Word *heap = heap_of(&machine->storage);
    *info_at(heap, INFO_UNREAD) = builtin_info(input_unread, UNREAD_SIZE, 0);
    *info_at(heap, INFO_CELL) = input_constructor(input_cell, 1, 0, 2);
    *info_at(heap, INFO_BYTE) = input_constructor(input_byte, 1, 0, 2);
    *info_at(heap, INFO_FIRST) = input_constructor(input_choice, 2, 0, 0);
    *info_at(heap, INFO_SECOND) = input_constructor(input_choice, 2, 1, 0);

    machine->input_elements = address;
    heap[address + ELEMENT_FIRST] = INFO_FIRST;
    heap[address + ELEMENT_SECOND] = INFO_SECOND;
    for (Word length = 1; length <= 8; length++)
        for (Word bits = 0, top = (Word)1 << (length - 1); bits < 2 * top; bits++) {
            Word *cell = heap + bit_list(address, length, bits);
            cell[0] = length == 8 ? INFO_BYTE | bits << HEADER_SHIFT : INFO_CELL;
            cell[1] = address + (bits & top ? ELEMENT_SECOND : ELEMENT_FIRST);
            cell[2] = bit_list(address, length - 1, bits & (top - 1));
        }
}

bool input_load(Machine *machine) {
    Spaces *spaces = &machine->storage.spaces;
    input_install(machine, spaces->statics_end);
    spaces->statics_end += INPUT_STATIC_WORDS;
    machine->read_input = input_read;
    Word unread = heap_take_old(&machine->storage, UNREAD_SIZE);
    if (unread)
        heap_of(&machine->storage)[unread] = INFO_UNREAD;
    return load_argument(machine, unread);
}
