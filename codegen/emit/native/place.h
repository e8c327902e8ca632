/* Where a word is while machine code runs. A register is known by its number in the processor's
 * encoding. */
#ifndef LAMC_CODEGEN_EMIT_NATIVE_PLACE_H
#define LAMC_CODEGEN_EMIT_NATIVE_PLACE_H

#include <stdint.h>

typedef enum {
    PLACE_NOWHERE,
    PLACE_REGISTER,  /* the register `base` */
    PLACE_MEMORY,    /* at base + 8 * index + number */
    PLACE_IMMEDIATE, /* the number, inside an instruction */
    PLACE_SYMBOL     /* see NativeValue */
} PlaceKind;

enum { NO_REGISTER = UINT8_MAX };

typedef struct {
    uint8_t kind, base, index;
    int32_t number;
} NativePlace;

static inline NativePlace register_place(unsigned name) {
    return (NativePlace){PLACE_REGISTER, (uint8_t)name, NO_REGISTER, 0};
}

/* The index may be NO_REGISTER. */
static inline NativePlace memory_place(unsigned base, unsigned index, int32_t offset) {
    return (NativePlace){PLACE_MEMORY, (uint8_t)base, (uint8_t)index, offset};
}

static inline NativePlace immediate_place(int32_t value) {
    return (NativePlace){PLACE_IMMEDIATE, NO_REGISTER, NO_REGISTER, value};
}

#endif
