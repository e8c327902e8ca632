/* The table walker: one label that runs any block of a code table, with next to no preparation.
 *
 * Its entries have their plan in the high half of the header. They are entered, memoized and
 * collected like any other, so it mixes freely with compiled code.
 */
#include "runtime/machine.h"

/* Gives the entry's size. */
static inline Word write_walked_header(Word *entry, const Plan *plan, uint32_t index) {
    Word infos = plan->arity ? INFO_WALKED_FUNCTION : INFO_WALKED_THUNK, size = 1u + plan->captures;
    entry[0] = plan->patience < 0
                   ? (Word)-plan->patience
                   : (infos + (Word)plan->captures * INFO_SIZE) | (Word)index << HEADER_SHIFT;
    return !plan->arity && size < EVALUATED_SIZE ? EVALUATED_SIZE : size;
}

void walker_entry(Machine *machine, Word address, uint32_t plan) {
    write_walked_header(heap_of(&machine->storage) + address, plans_at(&machine->plans, plan),
                        plan);
}

static inline Word variable_location(Machine *machine, uint32_t operand) {
    if (RARELY(operand & OPERAND_MASK))
        return lamc_find(heap_of(&machine->storage), machine->slots[0], operand >> OPERAND_BITS);
    return machine->slots[operand >> OPERAND_BITS];
}

/* Gives the new hp. */
static APART Word share_slots(Machine *machine, const Plan *plan, Word hp) {
    Word renaming = plan->wide ? machine->slots[0] : 0;
    Word count = (Word)plan->captures + plan->arity;
    for (Word i = plan->wide; i < count; i++, hp += RENAMING_SIZE) {
        bool captured = i < plan->captures;
        Word binder = i - plan->captures;
        lamc_extend(heap_of(&machine->storage), hp, renaming,
                    captured ? plan->operands[i] : plan->position + binder,
                    machine->slots[captured ? i : count - 1 - binder]);
        renaming = hp;
    }
    machine->slots[RENAMING_SLOT] = renaming;
    return hp;
}

static LABEL(walk_block) {
    Machine *machine = machine_of(heap);
    if (HEAP_IS_FULL)
        GO(lamc_collect);
    uint32_t index = (uint32_t)(heap[self] >> HEADER_SHIFT);
    Plan *plan = plans_at(&machine->plans, index);
    if (RARELY(plan->patience <= 0))
        GO(jit_promote);
    if (sp < floor_of(&machine->storage) + plan->arity)
        GO(lamc_underflow);
    plan->patience--;
    copy_words(machine->slots, heap + self + 1, plan->captures);
    if (!plan->arity) {
        heap[self] = INFO_MEMO;
        sp = push_frame(&machine->storage, sp, self, m, e);
    } else {
        sp -= plan->arity;
        copy_words(machine->slots + plan->captures, sp, plan->arity);
        m += plan->arity;
    }
    const uint32_t *word = plan->operands;
    if (RARELY(plan->shares)) {
        hp = share_slots(machine, plan, hp);
        word += plan->wide ? 0 : plan->captures;
    }

    /* The head is pushed as an argument would be. Its chain is then what using it costs. */
    for (Word left = plan->arguments + 1u; left--;) {
        uint32_t operand = *word++, number = operand >> OPERAND_BITS;
        if ((operand & OPERAND_MASK) < OPERAND_CLOSURE) {
            *sp++ = variable_location(machine, operand) + machine->link;
        } else if ((operand & OPERAND_MASK) == OPERAND_CLOSURE) {
            Word *entry = heap + hp;
            uint32_t inner = *word++;
            *sp++ = hp;
            hp += write_walked_header(entry, plans_at(&machine->plans, inner), inner);
            for (uint32_t i = 1; i <= number; i++)
                entry[i] = variable_location(machine, *word++);
        } else {
            heap[hp] = INFO_CONSTANT;
            heap[hp + 1] = (Word)plans_table(&machine->plans, index)->names[number];
            *sp++ = hp + machine->link;
            hp += CONSTANT_SIZE;
        }
    }
    hp += 1 + (Word)plan->arguments / (STACK_PER_WORD / 2);
    self = *--sp;
    e += self >> CHAIN_SHIFT;
    self &= ADDRESS_MASK;
    ENTER_SELF;
}

void walker_install(Word *heap) {
    for (Word captures = 0; captures <= MAX_CAPTURES; captures++) {
        Info info = builtin_info(walk_block, 1 + captures, captures);
        info.kind = KIND_WALKED;
        *info_at(heap, INFO_WALKED_FUNCTION + captures * INFO_SIZE) = info;
        info.size = info.size < EVALUATED_SIZE ? EVALUATED_SIZE : info.size;
        *info_at(heap, INFO_WALKED_THUNK + captures * INFO_SIZE) = info;
    }
}
