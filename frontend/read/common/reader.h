/* The data that the stages of reading share. Each stage fills in a part of it for the next.
 *
 * A module is one text. It consists of items: imports, definitions, terms and assertions. The
 * parser makes a tree of each definition and term, and of each side of an assertion. A name that
 * the item does not bind itself becomes a use, which the resolver later points at a definition, a
 * numeral or a constant. In
 *
 *     twice = \f.\x.f (f x)
 *     twice twice 3
 *
 * the definition has no uses, and the term has two: `twice`, which occurs twice, and `3`.
 *
 * All links between the arrays are indices, and a name is its number in Reader.names.
 */
#ifndef LAMC_FRONTEND_READ_COMMON_READER_H
#define LAMC_FRONTEND_READ_COMMON_READER_H

#include "base/names.h"
#include "base/os/files.h"
#include "base/unicode.h"
#include "frontend/diagnostic.h"
#include "frontend/read_types.h"

/* No node, definition, module or number. */
#define READER_NONE UINT32_MAX

/* The text of lib/prelude.lam, which the build embeds: an import of it needs no file. */
extern const char prelude_text[];

/* Messages are limited, because finding the line of each takes a pass over the text. */
enum { READER_MAX_ERRORS = 20, READER_MAX_WARNINGS = 10, READER_HINT_SIZE = 320 };

/* Progress is shown each time this many more nodes have been read. */
enum { READER_PROGRESS_NODES = 1 << 19 };

/* Trees are in postfix order: the node before a node is the root of its last child. The level of
 * a binder is the number of binders around it in its item.
 *
 * The parser gives a let's name its level before it reads the value, because only the value shows
 * whether the let is recursive. In `let a = \y.y in a`, a has level 0 and so y has level 1. But
 * this let is not recursive, and becomes (\a.a) (\y.y), where no abstraction of a is around y.
 * Renumbering the value would take quadratic time for nested lets. So a TREE_SKIP_LEVEL stands
 * above the value in place of that abstraction: it takes up level 0, and is written as nothing. */
typedef enum {
    TREE_VARIABLE,    /* link: the level of its binder */
    TREE_USE,         /* link: the use */
    TREE_STRING,      /* link: its bytes, stored as a name */
    TREE_ABSTRACTION, /* link: the binder's name */
    TREE_APPLICATION, /* link: the function; the child is the argument */
    TREE_LET,         /* an application; link: the argument; the child is the function */
    TREE_FIX,         /* a fixed-point combinator, applied to the child */
    TREE_SKIP_LEVEL   /* the child, under one more level that no variable refers to */
} TreeKind;

/* The kind in the low three bits and the link above them. */
typedef uint32_t TreeNode;

#define TREE_MAX_NODES (1U << 29)

/* The size in code nodes of the fixed-point combinator, with the application to its argument. */
enum { TREE_FIX_SIZE = 13 };

/* A use stays USE_UNBOUND only in an imported definition, which no term may then need. */
typedef enum { USE_DEFINITION, USE_NUMERAL, USE_CONSTANT, USE_UNBOUND } UseKind;

/* All the occurrences of one name that an item does not bind. */
typedef struct {
    uint32_t name, count;
    uint32_t offset, node; /* of the first occurrence, in the text and in the tree */
    UseKind kind;
    uint32_t target; /* the definition, or the numeral's value */
    bool in_list; /* a list literal stands for this `cons` or `nil`, so it cannot be a constant */
} NameUse;

/* A definition or a term. */
typedef struct {
    uint32_t name;                 /* of a definition; NAME_NONE for a term */
    uint32_t module, offset, line; /* the line is found only for a term that is being expanded */
    uint32_t end;                  /* the offset just past its text */
    uint32_t root;
    uint32_t size; /* in code nodes, without those that the uses will expand to */
    uint32_t first_use, end_use;
    uint32_t group, member; /* of a definition: its binding group, and its place there */
    uint32_t listed_by;     /* the latest module to export it, plus 1 */
    bool sees_itself;       /* it was written with `let rec`, and so --let does not apply to it */
} ReaderItem;

/* The item `t == u`. Each side is a term of its own, which the expand stage can take like any
 * other. */
typedef struct {
    ReaderItem sides[2];
} ReaderAssertion;

/* Definitions that all use each other, directly or not. A group uses only itself and earlier
 * groups. Its members are listed in Reader.members. */
typedef struct {
    uint32_t first_member, count;
    bool recursive;
    bool needed;     /* a mark for searches, which clear it again */
    Position binder; /* in the table that is being expanded */
} BindingGroup;

/* What a name means at this point of the reading. Each number is an index plus 1, or 0 for none. */
typedef struct {
    uint32_t binder;        /* the level of the innermost binder, while parsing */
    uint32_t use;           /* the latest use of the name, which may be another item's */
    uint32_t own, imported; /* the definitions in the module that is being resolved */
    uint32_t conflict;      /* a second imported definition */
    uint32_t kept;          /* the definition that a session has kept */
    uint32_t mangled;       /* the name that stands for it in tables: see parse/mangle.h */
    bool taken;             /* the name is the mangled form of another */
    bool word;              /* the input defines or imports the name, for --from letters */
    bool variable;          /* the name has occurred as a bound variable */
} NameMeaning;

typedef struct {
    uint32_t start, end; /* of the path in the text */
    uint32_t module;
} ModuleImport;

/* A local let whose value uses the let's own name. */
typedef struct {
    uint32_t name, offset;
    bool shadows; /* the name is also bound further out in the item */
} ModuleRecursion;

/* A warning that the parser has noted, to be given if the whole module parses. */
typedef struct {
    size_t offset;
    char message[READER_HINT_SIZE];
} PendingWarning;

/* An unbound use in an imported definition: an error if the input needs that, else a warning. */
typedef struct {
    uint32_t definition, use;
    char hint[READER_HINT_SIZE];
} UnboundUse;

typedef ARRAY(uint32_t) IndexArray;

/* One text. Module 0 is the input itself, and alone keeps its terms and assertions. */
typedef struct {
    Source source;
    Syntax syntax;
    bool latex;       /* see lex/latex.h */
    bool words_known; /* for --from letters: NameMeaning.word has been set */
    bool embedded;    /* it is the prelude that is built in */
    FileIdentity file;
    uint32_t first_definition, end_definition;
    ARRAY(ModuleImport) imports;
    ARRAY(ModuleRecursion) recursions;
    ARRAY(PendingWarning) warnings;
    IndexArray exports; /* its own definitions, and the imported ones that they do not hide */
    uint32_t importer, imports_found; /* the first module to import it; its own imports done */
    uint32_t via;                     /* the offset of the input's import that led here */
    uint32_t listed_by;               /* the latest module to import it, plus 1 */
    bool resolved;
} ReaderModule;

/* A new reader is all zeros, but for the first three fields. */
typedef struct Reader {
    ReadOptions options;
    bool session; /* definitions last from one input to the next, and an input needs no term */
    bool stream;  /* the input's names stay in scope, for terms that are parsed later */
    Names names;
    uint32_t letters[256];       /* a cache: for each name of one byte, its number plus 1 */
    ARRAY(NameMeaning) meanings; /* by name */
    ARRAY(TreeNode) tree;
    ARRAY(NameUse) uses;
    ARRAY(ReaderItem) definitions;
    ARRAY(BindingGroup) groups;
    IndexArray members; /* the definitions, in the order of their groups */
    IndexArray kept;    /* the names that a session has defined */

    /* The rest is about the current input. */
    ARRAY(ReaderModule) modules;
    Names paths; /* of the imports */
    ARRAY(ReaderItem) terms;
    ARRAY(ReaderAssertion) assertions;
    size_t written; /* the code nodes parsed so far, which count towards CODE_MAX_NODES */
    ARRAY(UnboundUse) unbound;
    unsigned warnings;      /* how many have been given */
    size_t warned_until;    /* the offset in the input before which all warnings have been given */
    bool letters_suggested; /* --from letters has been suggested */
    bool cut_words;         /* a word has been cut into letters */
    bool unfinished;        /* parsing failed, or ended, where more text could have gone on */
    bool undefined;         /* resolving failed on a name that a later definition could bind */
    bool import_failed;     /* the error came from finding, reading or parsing an imported file */
} Reader;

static inline TreeNode tree_node(TreeKind kind, uint32_t link) {
    return link << 3 | (uint32_t)kind;
}

static inline TreeKind tree_kind(const Reader *reader, uint32_t node) {
    return (TreeKind)(reader->tree.items[node] & 7);
}

static inline uint32_t tree_link(const Reader *reader, uint32_t node) {
    return reader->tree.items[node] >> 3;
}

/* The value of a text that is all digits, capped at CODE_MAX_NODES. READER_NONE for any other
 * text. */
static inline uint32_t reader_number(const char *text, size_t size) {
    uint32_t value = 0;
    for (size_t i = 0; i < size; i++) {
        if (text[i] < '0' || text[i] > '9')
            return READER_NONE;
        value = value * 10 + (uint32_t)(text[i] - '0');
        value = value < CODE_MAX_NODES ? value : CODE_MAX_NODES;
    }
    return value;
}

/* The child of a node that leads towards a target below it. */
static inline uint32_t tree_descend(const Reader *reader, uint32_t node, uint32_t target) {
    TreeKind kind = tree_kind(reader, node);
    uint32_t link = tree_link(reader, node);
    return (kind == TREE_APPLICATION || kind == TREE_LET) && target <= link ? link : node - 1;
}

/* What a name means in a module. The files that the input imports do not see a session's names. */
static inline NameMeaning reader_meaning(const Reader *reader, uint32_t module, uint32_t name) {
    NameMeaning meaning = reader->meanings.items[name];
    meaning.kept = module == 0 ? meaning.kept : 0;
    return meaning;
}

/* The meaning of a text, which is all zeros unless that is a known name. */
static inline NameMeaning reader_find_meaning(const Reader *reader, const char *text, size_t size) {
    uint32_t name = names_find(&reader->names, text, size);
    return name < reader->meanings.count ? reader->meanings.items[name] : (NameMeaning){0};
}

static inline BindingGroup *reader_group(const Reader *reader, uint32_t definition) {
    return &reader->groups.items[reader->definitions.items[definition].group];
}

/* A definition's offset in the input, or that of the import that led to it. */
static inline size_t reader_input_offset(const Reader *reader, const ReaderItem *definition) {
    return definition->module == 0 ? definition->offset
                                   : reader->modules.items[definition->module].via;
}

/* The definition of main that the input has or imports, or READER_NONE. */
uint32_t reader_main(const Reader *reader);

/* The function that read_on_progress was given, or NULL. */
extern void (*reader_progress_hook)(double share);

/* These call the hook. *begun is false at first, and records whether the hook has been called. */
void reader_progress(bool *begun, size_t done, size_t size);
void reader_progress_end(bool *begun);

/* Frees what belongs to the current input, and keeps the definitions. */
void reader_end_input(Reader *reader);
void reader_free(Reader *reader);

#endif
