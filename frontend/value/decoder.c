/* A stack takes the place of recursion. Deciding a subterm pushes those that it needs and that are
 * undecided, and is then tried again after them. */
#include "frontend/value/decoder.h"

/* Matching may look at this many pieces for each of the normal form, and a fixed number more. After
 * that no constructor or large definition is tried, which keeps the time linear. */
enum { DECODER_WORK_EACH = 200, DECODER_WORK = 1 << 22, DECODER_SMALL = 64 };

uint32_t decoder_number(ValueDecoder *decoder, const Subterm *subterm) {
    Budget *budget = decoder->form->budget;
    uint32_t number = subterm->place;
    for (uint32_t i = subterm->count; i-- > 0;) {
        number = triples_add(&decoder->opened, budget, (Triple){subterm->binders[i], number, 0});
        if (number == TRIPLE_NONE)
            return 0;
        number += (uint32_t)decoder->form->pieces.count;
    }
    return BUDGET_EXTEND(budget, decoder->choices, (size_t)number + 1) ? number : 0;
}

Subterm decoder_subterm(const ValueDecoder *decoder, uint32_t number) {
    Subterm subterm = {0};
    for (size_t places = decoder->form->pieces.count; number >= places;) {
        Triple opened = decoder->opened.entries.items[number - places];
        subterm.binders[subterm.count++] = opened.a;
        number = opened.b;
    }
    subterm.place = number;
    return subterm;
}

bool decoder_match(ValueDecoder *decoder, uint32_t entry, Subterm subterm) {
    uint32_t count = decoder->dictionary->entries.items[entry].parameters;
    decoder->arguments.count = count;
    return dictionary_match(decoder->dictionary, entry, count, decoder->form, subterm,
                            decoder->arguments.items);
}

/* Returns the choice for a subterm. If there is none yet, the subterm is pushed. */
static ValueChoice decoder_need(ValueDecoder *decoder, const Subterm *subterm) {
    uint32_t number = decoder_number(decoder, subterm);
    if (decoder->choices.items[number].kind == VALUE_UNDECIDED)
        (void)BUDGET_PUSH(decoder->form->budget, decoder->undecided, number);
    return decoder->choices.items[number];
}

static ValueChoice decoder_as_plain(ValueDecoder *decoder, Subterm subterm) {
    const NormalForm *form = decoder->form;
    ValueChoice choice = {.kind = VALUE_PLAIN};
    if (subterm_open(form, &subterm) != UINT32_MAX) {
        choice.abstractions = 1 + decoder_need(decoder, &subterm).abstractions;
        return choice;
    }
    for (uint32_t i = form->pieces.items[subterm.place++].arity; i > 0 && budget_tick(form->budget);
         i--) {
        choice.abstractions += decoder_need(decoder, &subterm).abstractions;
        subterm.place = normal_form_end(form, subterm.place);
    }
    return choice;
}

/* Returns the first constructor that fits, of those whose names agree or of the others. */
static ValueChoice decoder_as_constructor(ValueDecoder *decoder, Subterm subterm, bool named) {
    Dictionary *dictionary = decoder->dictionary;
    size_t waiting = decoder->undecided.count;
    for (uint32_t entry = dictionary_find_constructors(dictionary, decoder->form, subterm);
         entry && dictionary->work < decoder->most_work && decoder->undecided.count == waiting;
         entry = dictionary->entries.items[entry].next) {
        uint32_t count = dictionary->entries.items[entry].parameters;
        dictionary->work++;
        if (dictionary_names_agree(dictionary, entry, count, decoder->form, subterm) != named ||
            !decoder_match(decoder, entry, subterm))
            continue;
        ValueChoice choice = {.kind = VALUE_CONSTRUCTOR, .entry = entry & 0xFFFFFFF, .repeats = 1};
        for (uint32_t i = 0; i < count; i++) {
            ValueChoice argument = decoder_need(decoder, &decoder->arguments.items[i]);
            choice.abstractions += argument.abstractions;
            if (count == 1 && argument.kind == VALUE_CONSTRUCTOR && argument.entry == entry)
                choice.repeats += argument.repeats;
        }
        if (choice.abstractions < decoder_as_plain(decoder, subterm).abstractions)
            return choice;
    }
    return (ValueChoice){0};
}

/* Sets *named if the names of the first cell, or of the end, agree. */
static ValueChoice decoder_as_list(ValueDecoder *decoder, Subterm subterm, bool *named) {
    Dictionary *dictionary = decoder->dictionary;
    const NormalForm *form = decoder->form;
    if (!dictionary->cons)
        return (ValueChoice){0};
    if (dictionary_match(dictionary, dictionary->nil, 0, form, subterm, NULL)) {
        *named = dictionary_names_agree(dictionary, dictionary->nil, 0, form, subterm);
        return (ValueChoice){.kind = VALUE_LIST};
    }
    if (!decoder_match(decoder, dictionary->cons, subterm))
        return (ValueChoice){0};
    ValueChoice tail = decoder_need(decoder, &decoder->arguments.items[1]);
    if (!tail.is_list)
        return (ValueChoice){0};
    *named = dictionary_names_agree(dictionary, dictionary->cons, 2, form, subterm);
    ValueChoice head = decoder_need(decoder, &decoder->arguments.items[0]);
    return (ValueChoice){head.abstractions + tail.list_abstractions, .kind = VALUE_LIST};
}

static bool decoder_has_names_of_numeral(const NormalForm *form, Subterm subterm) {
    const char *first = form->pieces.items[subterm_open(form, &subterm)].name;
    const char *second = form->pieces.items[subterm_open(form, &subterm)].name;
    return strcmp(first, "f") == 0 && strcmp(second, "x") == 0;
}

/* The result counts only if nothing has been pushed. */
static ValueChoice decoder_choose(ValueDecoder *decoder, Subterm subterm, ValueChoice list,
                                  bool list_is_named) {
    Dictionary *dictionary = decoder->dictionary;
    const NormalForm *form = decoder->form;
    if (subterm.count == 0 && form->facts.items[subterm.place].is_text &&
        normal_form_byte(form, subterm.place) >= 0)
        return (ValueChoice){.kind = VALUE_STRING};
    uint32_t numeral = subterm_numeral(form, subterm);
    bool is_numeral = numeral != UINT32_MAX && !dictionary_hides(dictionary, numeral);
    if (is_numeral && decoder_has_names_of_numeral(form, subterm))
        return (ValueChoice){.kind = VALUE_NUMERAL};
    if (list_is_named)
        return list;

    bool may_search = dictionary->work < decoder->most_work ||
                      normal_form_end(form, subterm.place) - subterm.place <= DECODER_SMALL;
    uint32_t entry = may_search ? dictionary_find_equal(dictionary, form, subterm) : 0;
    ValueChoice definition = {.kind = VALUE_DEFINITION, .entry = entry & 0xFFFFFFF};
    if (entry && dictionary_names_agree(dictionary, entry, 0, form, subterm))
        return definition;
    if (is_numeral)
        return (ValueChoice){.kind = VALUE_NUMERAL};

    size_t waiting = decoder->undecided.count;
    ValueChoice choice = decoder_as_constructor(decoder, subterm, true);
    if (choice.kind || decoder->undecided.count > waiting)
        return choice;
    if (list.kind || entry)
        return list.kind ? list : definition;
    choice = decoder_as_constructor(decoder, subterm, false);
    return choice.kind ? choice : decoder_as_plain(decoder, subterm);
}

static void decoder_try(ValueDecoder *decoder, uint32_t number) {
    size_t waiting = decoder->undecided.count;
    Subterm subterm = decoder_subterm(decoder, number);
    bool named = false;
    ValueChoice list = decoder_as_list(decoder, subterm, &named);
    if (decoder->undecided.count > waiting)
        return;
    ValueChoice choice = decoder_choose(decoder, subterm, list, named);
    choice.is_list = list.kind == VALUE_LIST;
    choice.list_abstractions = list.abstractions;
    if (decoder->undecided.count == waiting)
        decoder->choices.items[number] = choice;
}

bool decoder_decide(ValueDecoder *decoder) {
    Budget *budget = decoder->form->budget;
    size_t places = decoder->form->pieces.count;
    decoder->most_work =
        decoder->dictionary->work + DECODER_WORK + DECODER_WORK_EACH * (uint64_t)places;
    if (!BUDGET_RESERVE(budget, decoder->choices, places) ||
        !BUDGET_RESERVE(budget, decoder->arguments, PATTERN_MOST_PIECES / 2) ||
        !BUDGET_PUSH(budget, decoder->undecided, 0))
        return false;
    while (decoder->choices.count < places && budget_tick(budget))
        decoder->choices.items[decoder->choices.count++] = (ValueChoice){0};
    while (decoder->undecided.count > 0 && budget_tick(budget)) {
        uint32_t number = ARRAY_LAST(decoder->undecided);
        if (decoder->choices.items[number].kind == VALUE_UNDECIDED)
            decoder_try(decoder, number);
        else
            decoder->undecided.count--;
    }
    return !budget->shortage;
}

void decoder_free(ValueDecoder *decoder) {
    Budget *budget = decoder->form->budget;
    triples_free(&decoder->opened, budget);
    BUDGET_FREE(budget, decoder->choices);
    BUDGET_FREE(budget, decoder->undecided);
    BUDGET_FREE(budget, decoder->arguments);
}
