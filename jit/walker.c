/* Runs a block as its label would: takes the arguments, makes the inner entries, enters the head.
 */
#include "jit/walker.h"

#include "jit/state.h"

/* Two rows of infos, each by the number of captures. */
enum {
    INFO_WALKED_FUNCTION = INFO_HOOKS,
    INFO_WALKED_THUNK = INFO_HOOKS + (MAX_CAPTURES + 1) * INFO_SIZE
};

/* Starts an entry of the plan: a compiled one if the block has been compiled. Gives its size. */
static inline Word write_walked_header(Word *entry, const Plan *plan, uint32_t index) {
    Word infos = plan->arity ? INFO_WALKED_FUNCTION : INFO_WALKED_THUNK, size = 1u + plan->captures;
    entry[0] = plan->countdown < 0
                   ? (Word)-plan->countdown
                   : (infos + (Word)plan->captures * INFO_SIZE) | (Word)index << HEADER_SHIFT;
    return !plan->arity && size < EVALUATED_SIZE ? EVALUATED_SIZE : size;
}

Word walker_load(Machine *machine, const CodeTable *table) {
    Word *heap = heap_of(&machine->storage);
    Plans *plans = &jit_of(heap)->plans;
    uint32_t plan = 0;
    /* A reused block is compiled without the definitions around it. That loss is worth it only in a
     * term too large for one compile. */
    bool reuses = table->size > NATIVE_MOST_NODES || machine->storage.stressed;
    const PlanOptions options = {machine->options.max_memory, reuses,
                                 machine->options.ignores_names};
    bool fits = plans_add(plans, table, options, &plan);
    machine->storage.side_bytes = plans_bytes(plans);
    Word entry = fits ? heap_take_old(&machine->storage, EVALUATED_SIZE) : 0;
    if (entry)
        write_walked_header(heap + entry, plans_at(plans, plan), plan);
    return entry;
}

TableCode walker_find_code(Machine *machine, Word entry) {
    Word *heap = heap_of(&machine->storage);
    const Plans *plans = &jit_of(heap)->plans;
    uint32_t index = plan_of_entry(heap, entry);
    const Plan *plan = plans_at(plans, index);
    return (TableCode){plans_table(plans, index), plan->position, plan->arity};
}

static inline Word variable_location(Jit *jit, uint32_t operand) {
    if (RARELY(operand & OPERAND_MASK))
        return lamc_find(heap_of(&jit->machine.storage), jit->slots[0], operand >> OPERAND_BITS);
    return jit->slots[operand >> OPERAND_BITS];
}

/* Makes a shared renaming of the slots, for the block's wide entries. Gives the new hp. */
static NOINLINE Word share_slots(Jit *jit, const Plan *plan, Word hp) {
    Word renaming = plan->wide ? jit->slots[0] : 0;
    Word count = (Word)plan->captures + plan->arity;
    for (Word i = plan->wide; i < count; i++, hp += RENAMING_SIZE) {
        bool captured = i < plan->captures;
        Word binder = i - plan->captures;
        lamc_extend(heap_of(&jit->machine.storage), hp, renaming,
                    captured ? plan->operands[i] : plan->position + binder,
                    jit->slots[captured ? i : count - 1 - binder]);
        renaming = hp;
    }
    jit->slots[RENAMING_SLOT] = renaming;
    return hp;
}

static LABEL(walk_block) {
    Jit *jit = jit_of(heap);
    if (HEAP_IS_FULL)
        GO(lamc_collect);
    uint32_t index = plan_of_entry(heap, self);
    Plan *plan = plans_at(&jit->plans, index);
    if (RARELY(plan->countdown <= 0))
        GO(tiering_promote);
    if (sp < floor_of(&jit->machine.storage) + plan->arity)
        GO(lamc_underflow);
    plan->countdown--;
    copy_words(jit->slots, heap + self + 1, plan->captures);
    if (!plan->arity) {
        heap[self] = INFO_MEMO;
        sp = push_frame(&jit->machine.storage, sp, self, m, e);
    } else {
        sp -= plan->arity;
        copy_words(jit->slots + plan->captures, sp, plan->arity);
        m += plan->arity;
    }
    const uint32_t *word = plan->operands;
    if (RARELY(plan->shares)) {
        hp = share_slots(jit, plan, hp);
        word += plan->wide ? 0 : plan->captures;
    }

    /* The head is pushed as an argument would be. Its chain is then what using it costs. */
    for (Word left = plan->arguments + 1u; left--;) {
        uint32_t operand = *word++, number = operand >> OPERAND_BITS;
        if ((operand & OPERAND_MASK) < OPERAND_CLOSURE) {
            *sp++ = variable_location(jit, operand) + jit->machine.link;
        } else if ((operand & OPERAND_MASK) == OPERAND_CLOSURE) {
            Word *entry = heap + hp;
            uint32_t inner = *word++;
            *sp++ = hp;
            hp += write_walked_header(entry, plans_at(&jit->plans, inner), inner);
            for (uint32_t i = 1; i <= number; i++)
                entry[i] = variable_location(jit, *word++);
        } else {
            heap[hp] = INFO_CONSTANT;
            heap[hp + 1] = (Word)plans_table(&jit->plans, index)->names[number];
            *sp++ = hp + jit->machine.link;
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
        info.kind = KIND_TABLE;
        *info_at(heap, INFO_WALKED_FUNCTION + captures * INFO_SIZE) = info;
        info.size = info.size < EVALUATED_SIZE ? EVALUATED_SIZE : info.size;
        *info_at(heap, INFO_WALKED_THUNK + captures * INFO_SIZE) = info;
    }
}
