/* The facts about a place follow from those about later places, so one pass from the end finds them
 * all, and no later question needs a walk. */
#include "frontend/value/normal_form.h"

#include "base/unicode.h"

bool normal_form_add(NormalForm *form, Piece piece) {
    Budget *budget = form->budget;
    uint32_t place = (uint32_t)form->pieces.count;
    if (place == INT32_MAX)
        return budget_fail(budget, SHORTAGE_SYSTEM);
    if (piece.kind == PIECE_VARIABLE)
        piece.level = form->binders.items[piece.level];
    if (!budget_tick(budget) || !BUDGET_PUSH(budget, form->pieces, piece))
        return false;
    if (piece.kind == PIECE_ABSTRACTION) {
        (void)BUDGET_PUSH(budget, form->binders, place);
    } else if (piece.arity > 1) {
        (void)BUDGET_PUSH(budget, form->heads,
                          (UnfinishedHead){(uint32_t)form->binders.count, piece.arity - 1});
    } else if (piece.arity == 0 && form->heads.count > 0) {
        form->binders.count = ARRAY_LAST(form->heads).level;
        if (--ARRAY_LAST(form->heads).arguments == 0)
            form->heads.count--;
    } else if (piece.arity == 0) {
        form->binders.count = 0;
        return true;
    }
    return false;
}

void normal_form_cut(NormalForm *form, size_t place) {
    form->pieces.count = place;
    form->binders.count = form->heads.count = form->facts.count = form->uses.count = 0;
}

/* Returns 0 for \a.\b.a, 1 for \a.\b.b, and -1 for any other term. */
static int normal_form_bit(const NormalForm *form, size_t place) {
    const Piece *at = form->pieces.items + place;
    if (at[0].kind != PIECE_ABSTRACTION || at[1].kind != PIECE_ABSTRACTION)
        return -1;
    return piece_is_variable(at[2], place, 0) ? 0 : piece_is_variable(at[2], place + 1, 0) ? 1 : -1;
}

static bool normal_form_is_pair(const NormalForm *form, size_t place) {
    const Piece *at = form->pieces.items + place;
    return at[0].kind == PIECE_ABSTRACTION && piece_is_variable(at[1], place, 2);
}

int normal_form_byte(const NormalForm *form, size_t place) {
    enum { PAIR_PLACES = 2, BIT_PLACES = 3 };
    if (!normal_form_is_pair(form, place))
        return -1;
    int byte = 0;
    place += PAIR_PLACES;
    for (int i = 0; i < 8; i++, place += PAIR_PLACES + BIT_PLACES) {
        int bit =
            normal_form_is_pair(form, place) ? normal_form_bit(form, place + PAIR_PLACES) : -1;
        if (bit < 0)
            return -1;
        byte = byte << 1 | bit;
    }
    return normal_form_bit(form, place) == 1 ? byte : -1;
}

static bool normal_form_is_text(const NormalForm *form, size_t place) {
    char bytes[UNICODE_MAX_BYTES];
    size_t count = 0, size = 0;
    for (int byte; count < UNICODE_MAX_BYTES &&
                   (byte = normal_form_byte(form, place + count * STRING_CELL_PLACES)) >= 0;)
        bytes[count++] = (char)byte;
    if (count == 0)
        return normal_form_bit(form, place) == 1;
    return unicode_next(bytes, count, &size) != UNICODE_INVALID &&
           form->facts.items[place + size * STRING_CELL_PLACES].is_text;
}

static void normal_form_find_facts(NormalForm *form, uint32_t place) {
    PlaceFacts *facts = form->facts.items;
    const Piece *piece = &form->pieces.items[place];
    uint32_t end = place + 1;
    for (uint32_t i = piece->kind == PIECE_ABSTRACTION ? 1 : piece->arity; i > 0; i--)
        end = facts[end].end;
    facts[place].end = end;
    if (piece->kind == PIECE_ABSTRACTION)
        facts[place].is_text = normal_form_is_text(form, place);
    if (piece->kind != PIECE_VARIABLE)
        return;
    facts[place].iterates =
        piece->arity == 1 && piece[1].kind == PIECE_VARIABLE &&
        (piece[1].arity == 0 || (piece[1].level == piece->level && facts[place + 1].iterates));
    form->uses.items[--facts[piece->level].first_use] = place;
}

bool normal_form_index(NormalForm *form) {
    Budget *budget = form->budget;
    uint32_t count = (uint32_t)form->pieces.count, total = 0;
    if (!BUDGET_RESERVE(budget, form->facts, (size_t)count + 1) || !form->facts.items)
        return false;
    PlaceFacts *facts = form->facts.items;
    for (uint32_t place = 0; place <= count && budget_tick(budget); place++) {
        facts[place] = (PlaceFacts){0};
        if (place < count && form->pieces.items[place].kind == PIECE_VARIABLE)
            facts[form->pieces.items[place].level].first_use++;
    }
    for (uint32_t place = 0; place <= count && budget_tick(budget); place++)
        facts[place].first_use = total += facts[place].first_use;
    if (budget->shortage || !BUDGET_RESERVE(budget, form->uses, total))
        return false;
    for (uint32_t place = count; place-- > 0 && budget_tick(budget);)
        normal_form_find_facts(form, place);
    return !budget->shortage;
}

bool normal_form_uses(const NormalForm *form, uint32_t place, uint32_t binder) {
    uint32_t low = form->facts.items[binder].first_use;
    uint32_t end = form->facts.items[binder + 1].first_use;
    for (uint32_t high = end; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (form->uses.items[middle] < place)
            low = middle + 1;
        else
            high = middle;
    }
    return low < end && form->uses.items[low] < normal_form_end(form, place);
}

uint32_t subterm_open(const NormalForm *form, Subterm *subterm) {
    if (subterm->count == 0)
        return form->pieces.items[subterm->place].kind == PIECE_ABSTRACTION ? subterm->place++
                                                                            : UINT32_MAX;
    uint32_t binder = subterm->binders[0];
    memmove(subterm->binders, subterm->binders + 1, --subterm->count * sizeof binder);
    return binder;
}

uint32_t subterm_numeral(const NormalForm *form, Subterm subterm) {
    uint32_t f = subterm_open(form, &subterm), x = subterm_open(form, &subterm);
    uint32_t body = subterm.place, last = normal_form_end(form, body) - 1;
    bool is_numeral =
        subterm.count == 0 && piece_is_variable(form->pieces.items[last], x, 0) &&
        (body == last || (form->facts.items[body].iterates && form->pieces.items[body].level == f));
    return is_numeral ? last - body : UINT32_MAX;
}

void normal_form_free(NormalForm *form) {
    BUDGET_FREE(form->budget, form->pieces);
    BUDGET_FREE(form->budget, form->binders);
    BUDGET_FREE(form->budget, form->heads);
    BUDGET_FREE(form->budget, form->facts);
    BUDGET_FREE(form->budget, form->uses);
}
