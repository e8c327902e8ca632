/* What generated code and the runtime agree on. */
#ifndef LAMC_RUNTIME_ABI_H
#define LAMC_RUNTIME_ABI_H

#include "runtime/layout.h"
#include "runtime/program.h"

/* A label of -O0, which takes its state from the heap's first words. */
typedef void Step(Word *heap);

typedef struct CompiledTerm {
    Step *start; /* at -O0; the image serves the other levels */
    Image image;
} CompiledTerm;

/* Asks for a collection, after which self is entered again. */
LABEL(lamc_collect);

/* For an abstraction that has fewer arguments than binders. */
LABEL(lamc_underflow);

/* Shared renamings. Keys grow from the outermost variable inwards, and 0 is the empty renaming.
 * The extended renaming is the node, for which the caller has allocated RENAMING_SIZE words. */
void lamc_extend(Word *heap, Word node, Word renaming, Word key, Word location);
Word lamc_find(const Word *heap, Word renaming, Word key);

/* The evaluating transitions of -O0, by the code that they meet. Constants are variables. */
void lamc_application(Word *heap, Word argument, Step *label);
void lamc_abstraction(Word *heap, Word position);
void lamc_variable(Word *heap, Word position);

/* No transition: the code goes on at another label. */
void lamc_proceed(Word *heap, Word position, Step *label);

static inline Event lamc_bounce(Word *heap, Label *next, Word hp, Word *sp, Word self, Word m,
                                Word e) {
    Registers *registers = (Registers *)heap;
    registers->next = next;
    registers->hp = hp;
    registers->sp = sp;
    registers->self = self;
    registers->m = m;
    registers->e = e;
    return EVENT_JUMP;
}

/* Where the compiler does not promise a tail call, the machine's loop makes the jump. */
#if defined(__has_attribute) && !defined(__wasm__)
#if __has_attribute(musttail)
#define GO(label) __attribute__((musttail)) return (label)(heap, hp, sp, self, m, e)
#endif
#endif
#ifndef GO
#define GO(label) return lamc_bounce(heap, label, hp, sp, self, m, e)
#endif

#define LABEL_OF(info) (((const Info *)(heap + (info)))->label)

/* The code generator has inlined all that is worth it. */
#define GENERATED __attribute__((noinline))
#define HIDDEN __attribute__((visibility("hidden")))

#endif
