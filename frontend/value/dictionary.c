/* A hash only leads to a candidate. Whether a subterm matches is always decided piece by piece. */
#include "frontend/value/dictionary.h"

#include "frontend/definitions.h"
#include "frontend/evaluator.h"

#include <inttypes.h>
#include <stdio.h>

/* The first field of a key. */
enum { KEY_TERM, KEY_NAMED_TERM, KEY_CONSTRUCTOR };

static uint64_t dictionary_mix(uint64_t hash, uint64_t value) {
    hash = (hash + value + 1) * 0x9E3779B97F4A7C15U;
    return hash ^ hash >> 32;
}

static uint64_t dictionary_mix_text(uint64_t hash, const char *text) {
    for (; *text; text++)
        hash = dictionary_mix(hash, (unsigned char)*text);
    return dictionary_mix(hash, 0);
}

/* The place that a binder would have if the subterm stood alone, or UINT32_MAX if it is outside. */
static uint32_t dictionary_own_place(const Subterm *subterm, uint64_t binder) {
    if (binder >= subterm->place)
        return (uint32_t)binder - subterm->place + subterm->count;
    for (uint32_t i = 0; i < subterm->count; i++)
        if (subterm->binders[i] == binder)
            return i;
    return UINT32_MAX;
}

/* Makes the keys of the first two kinds. Returns false if the subterm is not closed. */
static bool dictionary_term_keys(Dictionary *dictionary, const NormalForm *form, Subterm subterm,
                                 Triple keys[2]) {
    uint64_t hash = 0;
    for (uint32_t i = 0; i < subterm.count; i++)
        hash = dictionary_mix(hash, 0);
    for (uint32_t at = subterm.place; at < normal_form_end(form, subterm.place); at++) {
        Piece piece = form->pieces.items[at];
        uint32_t binder =
            piece.kind == PIECE_VARIABLE ? dictionary_own_place(&subterm, piece.level) : 0;
        dictionary->work++;
        if (binder == UINT32_MAX)
            return false;
        if (piece.kind == PIECE_CONSTANT)
            hash = dictionary_mix_text(hash, piece.name);
        hash = dictionary_mix(
            hash, piece.kind == PIECE_ABSTRACTION ? 0 : (piece.arity + UINT64_C(1)) << 32 | binder);
    }
    keys[KEY_TERM] = (Triple){KEY_TERM, (uint32_t)hash, (uint32_t)(hash >> 32)};
    for (uint32_t binder; (binder = subterm_open(form, &subterm)) != UINT32_MAX;)
        hash = dictionary_mix_text(hash, form->pieces.items[binder].name);
    keys[KEY_NAMED_TERM] = (Triple){KEY_NAMED_TERM, (uint32_t)hash, (uint32_t)(hash >> 32)};
    return true;
}

/* The key has the number of binders, which of them is the head, and its arity. */
static bool dictionary_constructor_key(const NormalForm *form, Subterm subterm, Triple *key) {
    uint32_t body = subterm.place;
    while (form->pieces.items[body].kind == PIECE_ABSTRACTION)
        if (++body - subterm.place > PATTERN_MOST_PIECES)
            return false;
    Piece head = form->pieces.items[body];
    uint32_t binder =
        head.kind == PIECE_VARIABLE ? dictionary_own_place(&subterm, head.level) : UINT32_MAX;
    *key = (Triple){KEY_CONSTRUCTOR + body - subterm.place + subterm.count, binder, head.arity};
    return binder != UINT32_MAX;
}

static uint32_t dictionary_look_up(const Dictionary *dictionary, Triple key) {
    uint32_t number = triples_find(&dictionary->keys, key);
    return number == TRIPLE_NONE ? 0 : dictionary->found.items[number];
}

/* Makes an entry the first of its key, and returns the one that was. */
static uint32_t dictionary_file(Dictionary *dictionary, Triple key, uint32_t entry) {
    Budget *budget = dictionary->forms.budget;
    uint32_t number = triples_add(&dictionary->keys, budget, key);
    if (number == TRIPLE_NONE || !BUDGET_EXTEND(budget, dictionary->found, (size_t)number + 1))
        return 0;
    uint32_t was = dictionary->found.items[number];
    dictionary->found.items[number] = entry;
    return was;
}

/* Whether a binder can be a parameter. Lowers *limit to each binder that it is applied to, as that
 * one cannot be a parameter too. */
static bool dictionary_is_parameter(const NormalForm *forms, uint32_t binder, uint64_t *limit) {
    const PlaceFacts *facts = &forms->facts.items[binder];
    if (facts[1].first_use - facts[0].first_use != 1)
        return false;
    const Piece *use = &forms->pieces.items[forms->uses.items[facts->first_use]];
    if (use->arity > SUBTERM_MOST_BINDERS)
        return false;
    for (uint32_t i = 1; i <= use->arity; i++) {
        if (use[i].kind != PIECE_VARIABLE || use[i].arity > 0 || use[i].level < binder)
            return false;
        for (uint32_t j = 1; j < i; j++)
            if (use[j].level == use[i].level)
                return false;
        *limit = use[i].level < *limit ? use[i].level : *limit;
    }
    return true;
}

static uint32_t dictionary_count_parameters(const NormalForm *forms, uint32_t place) {
    uint32_t body = place, binder = place;
    while (forms->pieces.items[body].kind == PIECE_ABSTRACTION)
        body++;
    if (normal_form_end(forms, place) - place > PATTERN_MOST_PIECES ||
        forms->pieces.items[body].kind != PIECE_VARIABLE)
        return 0;
    for (uint64_t limit = forms->pieces.items[body].level;
         binder < limit && dictionary_is_parameter(forms, binder, &limit);)
        binder++;
    return binder - place;
}

static void dictionary_index(Dictionary *dictionary, uint32_t number) {
    const NormalForm *forms = &dictionary->forms;
    DictionaryEntry *entry = &dictionary->entries.items[number];
    size_t size = normal_form_end(forms, entry->place) - entry->place;
    Triple keys[2];
    if (!BUDGET_EXTEND(forms->budget, dictionary->sizes, size + 1) ||
        !BUDGET_EXTEND(forms->budget, dictionary->bindings, size) ||
        !dictionary_term_keys(dictionary, forms, (Subterm){.place = entry->place}, keys))
        return;
    dictionary->sizes.items[size] = true;
    dictionary_file(dictionary, keys[KEY_TERM], number);
    dictionary_file(dictionary, keys[KEY_NAMED_TERM], number);
    entry->parameters = dictionary_count_parameters(forms, entry->place);
    if (number == dictionary->cons && entry->parameters > 2)
        entry->parameters = 2;
    Subterm pattern = {.place = entry->place + entry->parameters};
    if (entry->parameters > 0 && dictionary_constructor_key(forms, pattern, keys))
        entry->next = dictionary_file(dictionary, keys[0], number);
}

/* Adds an entry, if the normal form is found in time. Returns the steps that it took. */
static uint64_t dictionary_evaluate(Dictionary *dictionary, Evaluator *evaluator,
                                    ListedDefinition listed) {
    NormalForm *forms = &dictionary->forms;
    DictionaryEntry entry = {listed.name, .place = (uint32_t)forms->pieces.count};
    bool whole = false;
    evaluator->fuel = DICTIONARY_STEPS_EACH;
    evaluator_start(evaluator, listed.term);
    for (Piece piece; !whole && evaluator_next(evaluator, &piece);)
        whole = normal_form_add(forms, piece);
    if (!whole || !BUDGET_PUSH(forms->budget, dictionary->entries, entry))
        normal_form_cut(forms, entry.place);
    else if (strcmp(listed.name, "cons") == 0)
        dictionary->cons = (uint32_t)dictionary->entries.count - 1;
    else if (strcmp(listed.name, "nil") == 0)
        dictionary->nil = (uint32_t)dictionary->entries.count - 1;
    return DICTIONARY_STEPS_EACH - evaluator->fuel;
}

/* `main` would be the value of each program that is run by that name, and `import "x"` would not
 * read back as a term. Lists matter too much to be lost when the steps have run out. */
static bool dictionary_wants(const char *name, uint64_t steps) {
    if (strcmp(name, "main") == 0 || strcmp(name, "import") == 0)
        return false;
    return steps < DICTIONARY_STEPS || strcmp(name, "cons") == 0 || strcmp(name, "nil") == 0;
}

bool dictionary_fill(Dictionary *dictionary, const CodeTable *definitions) {
    Budget *budget = dictionary->forms.budget;
    Evaluator evaluator = {definitions, .budget = budget};
    uint64_t steps = 0;
    (void)BUDGET_EXTEND(budget, dictionary->entries, 1);
    for (ListedDefinition listed = {0};
         budget_tick(budget) && definitions_next(definitions, &listed);) {
        if (listed.name[strspn(listed.name, "0123456789")] == '\0' &&
            names_add_string(&dictionary->numbers, listed.name) == NAME_NONE)
            budget_fail(budget, SHORTAGE_SYSTEM);
        if (listed.term && dictionary_wants(listed.name, steps))
            steps += dictionary_evaluate(dictionary, &evaluator, listed);
    }
    evaluator_free(&evaluator);
    if (budget->shortage || !normal_form_index(&dictionary->forms))
        return false;
    for (size_t number = dictionary->entries.count; number-- > 1 && !budget->shortage;)
        dictionary_index(dictionary, (uint32_t)number);
    if (!dictionary->nil || dictionary->entries.items[dictionary->cons].parameters != 2)
        dictionary->cons = dictionary->nil = 0;
    return !budget->shortage;
}

void dictionary_free(Dictionary *dictionary) {
    Budget *budget = dictionary->forms.budget;
    normal_form_free(&dictionary->forms);
    BUDGET_FREE(budget, dictionary->entries);
    names_free(&dictionary->numbers);
    BUDGET_FREE(budget, dictionary->sizes);
    triples_free(&dictionary->keys, budget);
    BUDGET_FREE(budget, dictionary->found);
    BUDGET_FREE(budget, dictionary->bindings);
    dictionary->cons = dictionary->nil = 0;
}

bool dictionary_hides(const Dictionary *dictionary, uint64_t numeral) {
    if (dictionary->numbers.entries.count == 0)
        return false;
    char text[sizeof "18446744073709551615"];
    snprintf(text, sizeof text, "%" PRIu64, numeral);
    return names_find(&dictionary->numbers, text, strlen(text)) != NAME_NONE;
}

uint32_t dictionary_find_equal(Dictionary *dictionary, const NormalForm *form, Subterm subterm) {
    size_t size = normal_form_end(form, subterm.place) - subterm.place + subterm.count;
    Triple keys[2];
    if (size >= dictionary->sizes.count || !dictionary->sizes.items[size] ||
        !dictionary_term_keys(dictionary, form, subterm, keys))
        return 0;
    uint32_t entry = dictionary_look_up(dictionary, keys[KEY_NAMED_TERM]);
    entry = entry ? entry : dictionary_look_up(dictionary, keys[KEY_TERM]);
    return entry && dictionary_match(dictionary, entry, 0, form, subterm, NULL) ? entry : 0;
}

uint32_t dictionary_find_constructors(const Dictionary *dictionary, const NormalForm *form,
                                      Subterm subterm) {
    Triple key;
    return dictionary_constructor_key(form, subterm, &key) ? dictionary_look_up(dictionary, key)
                                                           : 0;
}

/* The argument for the parameter that the pattern has at `use`. The pattern's binders are among its
 * pieces from `first` on. */
static bool dictionary_take_argument(Dictionary *dictionary, uint32_t start, uint32_t first,
                                     uint32_t use, const NormalForm *form, Subterm *argument) {
    const Piece *pattern = dictionary->forms.pieces.items;
    const uint32_t *bindings = dictionary->bindings.items;
    argument->count = pattern[use].arity;
    for (uint32_t i = 0; i < argument->count; i++)
        argument->binders[i] = bindings[pattern[use + 1 + i].level - start];
    dictionary->work += use - first;
    for (uint32_t at = first; at < use; at++)
        if (pattern[at].kind == PIECE_ABSTRACTION &&
            dictionary_own_place(argument, bindings[at - start]) == UINT32_MAX &&
            normal_form_uses(form, argument->place, bindings[at - start]))
            return false;
    return true;
}

bool dictionary_match(Dictionary *dictionary, uint32_t entry, uint32_t count,
                      const NormalForm *form, Subterm subterm, Subterm *arguments) {
    uint32_t start = dictionary->entries.items[entry].place, first = start + count;
    uint32_t *bindings = dictionary->bindings.items;
    for (uint32_t at = first; at < normal_form_end(&dictionary->forms, start); at++) {
        Piece wanted = dictionary->forms.pieces.items[at], got = form->pieces.items[subterm.place];
        dictionary->work++;
        if (wanted.kind == PIECE_ABSTRACTION) {
            if ((bindings[at - start] = subterm_open(form, &subterm)) == UINT32_MAX)
                return false;
        } else if (count > 0 && wanted.kind == PIECE_VARIABLE && wanted.level < first) {
            Subterm *argument = &arguments[wanted.level - start];
            argument->place = subterm.place;
            if (!dictionary_take_argument(dictionary, start, first, at, form, argument))
                return false;
            subterm.place = normal_form_end(form, subterm.place);
            at += wanted.arity;
        } else if (subterm.count > 0 || got.kind != wanted.kind || got.arity != wanted.arity ||
                   (got.kind == PIECE_CONSTANT ? strcmp(got.name, wanted.name) != 0
                                               : got.level != bindings[wanted.level - start])) {
            return false;
        } else {
            subterm.place++;
        }
    }
    return true;
}

bool dictionary_names_agree(const Dictionary *dictionary, uint32_t entry, uint32_t count,
                            const NormalForm *form, Subterm subterm) {
    const Piece *piece = &dictionary->forms.pieces.items[dictionary->entries.items[entry].place];
    for (piece += count; piece->kind == PIECE_ABSTRACTION; piece++)
        if (strcmp(piece->name, form->pieces.items[subterm_open(form, &subterm)].name) != 0)
            return false;
    return true;
}
