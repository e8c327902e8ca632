/* Writes x86-64 instructions as bytes. */
#include "codegen/emit/native/x86_64/x86_encode.h"

#include <string.h>

static void x86_byte(uint8_t **code, unsigned byte) {
    *(*code)++ = (uint8_t)byte;
}

static void x86_bytes(uint8_t **code, uint64_t value, unsigned count) {
    memcpy(*code, &value, count);
    *code += count;
}

static bool x86_is_short(int32_t value) {
    return value == (int8_t)value;
}

/* The prefix, the opcode, and the bytes that name a register, or extend the opcode, and a place. */
static void x86_encode(uint8_t **code, bool wide, unsigned opcode, unsigned first,
                       NativePlace place) {
    /* SP cannot be an index, so in the encoding it stands for none. */
    unsigned base = place.base, index = place.index == NO_REGISTER ? X86_SP : place.index;
    unsigned prefix = (unsigned)wide << 3 | first >> 3 << 2 | index >> 3 << 1 | base >> 3;
    if (prefix)
        x86_byte(code, 0x40 | prefix);
    x86_byte(code, opcode);
    if (place.kind == PLACE_REGISTER) {
        x86_byte(code, 0xc0 | (first & 7) << 3 | (base & 7));
        return;
    }
    unsigned mode = !place.number && (base & 7) != X86_BP ? 0 : x86_is_short(place.number) ? 1 : 2;
    bool scaled = index != X86_SP || (base & 7) == X86_SP;
    x86_byte(code, mode << 6 | (first & 7) << 3 | (scaled ? X86_SP : base & 7));
    if (scaled)
        x86_byte(code, 0xc0 | (index & 7) << 3 | (base & 7));
    x86_bytes(code, (uint32_t)place.number, mode == 2 ? 4 : mode);
}

/* For the instructions that hold their register in the opcode. */
static void x86_encode_short(uint8_t **code, bool wide, unsigned opcode, unsigned name) {
    if (wide || name >> 3)
        x86_byte(code, 0x40 | (unsigned)wide << 3 | name >> 3);
    x86_byte(code, opcode | (name & 7));
}

void x86_move_number(uint8_t **code, X86Register to, uint64_t value) {
    x86_encode_short(code, value > UINT32_MAX, 0xb8, to);
    x86_bytes(code, value, value > UINT32_MAX ? 8 : 4);
}

void x86_move(uint8_t **code, NativePlace to, NativePlace from) {
    if (from.kind == PLACE_IMMEDIATE) {
        x86_encode(code, true, 0xc7, 0, to);
        x86_bytes(code, (uint32_t)from.number, 4);
    } else if (to.kind == PLACE_MEMORY) {
        x86_encode(code, true, 0x89, from.base, to);
    } else if (from.kind == PLACE_MEMORY || from.base != to.base) {
        x86_encode(code, true, 0x8b, to.base, from);
    }
}

void x86_move_half(uint8_t **code, X86Register to, NativePlace from) {
    if (from.kind == PLACE_IMMEDIATE)
        x86_move_number(code, to, (uint32_t)from.number);
    else
        x86_encode(code, false, 0x8b, to, from);
}

void x86_address(uint8_t **code, X86Register to, NativePlace memory) {
    x86_encode(code, true, 0x8d, to, memory);
}

void x86_operate(uint8_t **code, X86Operation operation, NativePlace to, NativePlace with) {
    if (with.kind == PLACE_IMMEDIATE) {
        x86_encode(code, true, x86_is_short(with.number) ? 0x83 : 0x81, operation, to);
        x86_bytes(code, (uint32_t)with.number, x86_is_short(with.number) ? 1 : 4);
    } else if (to.kind == PLACE_MEMORY) {
        x86_encode(code, true, (unsigned)operation << 3 | 1, with.base, to);
    } else {
        x86_encode(code, true, (unsigned)operation << 3 | 3, to.base, with);
    }
}

void x86_shift(uint8_t **code, X86Direction direction, X86Register target, uint8_t bits) {
    x86_encode(code, true, 0xc1, direction, register_place(target));
    x86_byte(code, bits);
}

void x86_push(uint8_t **code, X86Register source) {
    x86_encode_short(code, false, 0x50, source);
}

void x86_pop(uint8_t **code, X86Register target) {
    x86_encode_short(code, false, 0x58, target);
}

void x86_call(uint8_t **code, NativePlace address) {
    x86_encode(code, false, 0xff, 2, address);
}

void x86_jump_through(uint8_t **code, NativePlace address) {
    x86_encode(code, false, 0xff, 4, address);
}

void x86_return(uint8_t **code) {
    x86_byte(code, 0xc3);
}

void x86_trap(uint8_t **code) {
    x86_byte(code, 0xcc);
}

void x86_jump(uint8_t **code, X86Condition condition) {
    if (condition != X86_ALWAYS)
        x86_byte(code, 0x0f);
    x86_byte(code, condition == X86_ALWAYS ? 0xe9 : 0x80 | condition);
    x86_bytes(code, 0, 4);
}

void x86_address_of_code(uint8_t **code, X86Register to) {
    x86_byte(code, 0x48 | (unsigned)to >> 3 << 2);
    x86_byte(code, 0x8d);
    x86_byte(code, ((unsigned)to & 7) << 3 | X86_BP);
    x86_bytes(code, 0, 4);
}

bool x86_patch_jump(uint8_t *start, uint32_t jump_end, uint32_t target) {
    uint8_t *distance = start + jump_end - 4;
    x86_bytes(&distance, target - jump_end, 4);
    return x86_fits((uint64_t)target - jump_end);
}
