/* Entries, holes and substitutions: what summaries compute with. */
#ifndef LAMC_SUMMARY_METHOD_ENTRY_H
#define LAMC_SUMMARY_METHOD_ENTRY_H

#include "frontend/code.h"
#include "summary/base/number.h"
#include "summary/base/set.h"

typedef struct Entry Entry;

/* hole := argument, at the same time as the rest. */
typedef struct Substitution {
    struct Substitution *rest;
    Entry *argument;
    uint32_t hole;
    bool applied; /* the hole has been read at a head with arguments */
} Substitution;

/* The arguments of a hole, the last first. */
typedef struct Spine {
    const struct Spine *earlier;
    Entry *argument;
} Spine;

typedef enum {
    ENTRY_HOLE,   /* an open variable, or a constant */
    ENTRY_CODE,   /* a code with a renaming */
    ENTRY_COPY,   /* another entry under a substitution */
    ENTRY_BUNDLE, /* in place of an argument: all those of a spine, of which there are m */
    ENTRY_CALL    /* the abstraction `inner` applied to a bundle; it is only ever forced */
} EntryKind;

struct Entry {
    uint8_t kind;
    bool applied; /* an abstraction has had its first application */
    bool walked;  /* the totals of a copy cannot be had by arithmetic */
    union {
        Position position;
        uint32_t hole; /* a constant's is the index of its name, and all others are higher */
    };
    const Set *holes; /* those that it may mention */
    Entry **renaming; /* in the order of the code's free variables; a copy gets it on demand */
    Entry *inner;
    union {
        Substitution *substitution;
        const Spine *arguments; /* of a bundle or a call */
    };

    /* The value, once forced: an abstraction or a hole, either of which is its own head. */
    Entry *head;
    union {
        const Spine *spine; /* if the head is a hole */
        Entry *binder;      /* of an abstraction: the hole in its generic body */
    };
    Entry *body; /* of an abstraction: its generic body */
    Number m, e; /* what the value costs */

    struct Totals *totals;
};

typedef struct {
    Supply supply;
    CodeTable table;
    const Set **free_variables; /* for each position: their binders */
    Position surveyed;          /* they are known from here on */
    Entry **bound;              /* for each binder: its variable in the code that is running */
    Entry **constants;
    uint32_t hole_count;
    Entry **copies; /* a hash table, so that no copy or call is made twice */
    size_t copy_count, copy_capacity;
    ARRAY(Entry *) layers; /* scratch */
} Store;

/* The supply must be ready. The table's arrays must outlive the store. */
void store_start(Store *store, const CodeTable *table);
void store_end(Store *store);

/* Finds the free variables of one more position. False if that was the last. */
bool store_survey(Store *store);

/* What the variable or constant at a position stands for in the running code. */
Entry *store_variable(Store *store, Position position);

/* The entry for a position of the running code. */
Entry *entry_capture(Store *store, Position position);

/* Makes the entry's code, with the substitution pushed into its renaming, the running one. */
void entry_load(Store *store, Entry *entry, Substitution *substitution);

/* The entry under a substitution, which may be NULL. */
Entry *entry_under(Store *store, Entry *entry, Substitution *substitution);

/* An abstraction applied to the arguments of a bundle. The same two give the same entry. */
Entry *entry_call(Store *store, Entry *abstraction, const Entry *bundle);

/* The generic body of an abstraction, which then has its binder too. */
Entry *entry_body(Store *store, Entry *abstraction);

/* Of the forced entry's value. */
static inline bool entry_is_abstraction(const Entry *entry) {
    return entry->head->kind != ENTRY_HOLE;
}

Substitution *substitution_new(Store *store, const Entry *hole, Entry *argument,
                               Substitution *rest);

/* From the first hole on that the entry may mention; NULL if there is none. */
Substitution *substitution_for(Store *store, Substitution *substitution, const Entry *entry);

/* The part for one hole, or NULL. */
Substitution *substitution_of(Substitution *substitution, uint32_t hole);

#endif
