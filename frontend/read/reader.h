/* The state that the stages of reading text share. Only they include this.
 *
 *   parse.c   a module's text to items, in which free names are uses
 *   import.c  the modules that a module imports
 *   scope.c   each use to a definition, a numeral or a constant
 *   group.c   definitions to groups that call each other
 *   expand.c  each term, wrapped in the groups that it needs, to a code table
 *
 * Numerals and definitions are written out only by the last stage, which first adds up sizes. So
 * an input past the limit is refused before its tables are allocated. Each stage reports its own
 * failures. Links between the arrays below are indices.
 */
#ifndef LAMC_FRONTEND_READER_H
#define LAMC_FRONTEND_READER_H

#include "frontend/base/names.h"
#include "frontend/read.h"
#include "frontend/source.h"
#include "frontend/unicode.h"

#include <sys/types.h>

#define READER_NONE UINT32_MAX

/* Trees are in postfix order: the node before a node is the root of its last child. */
typedef enum {
    TREE_VARIABLE,    /* link: the level of its binder, within the item */
    TREE_USE,         /* link: the use */
    TREE_ABSTRACTION, /* link: the binder's name */
    TREE_APPLICATION, /* link: the function; the child is the argument */
    TREE_LET,         /* link: the argument; the child is the function */
    TREE_FIX,         /* FIX applied to the child */
    TREE_GAP          /* no node: the level of a let whose value does not name itself */
} TreeKind;

/* The kind in the low three bits and the link above them. */
typedef uint32_t TreeNode;

#define TREE_MAX_NODES (1U << 29)

/* The nodes of FIX and of its application. */
enum { TREE_FIX_SIZE = 13 };

typedef enum { USE_DEFINITION, USE_NUMERAL, USE_CONSTANT } UseKind;

/* All the occurrences of one name that an item does not bind. */
typedef struct {
    uint32_t name, count;
    uint32_t offset, node; /* of the first */
    UseKind kind;
    uint32_t target; /* the definition, or the numeral's value */
} NameUse;

/* A definition or a term. */
typedef struct {
    uint32_t name; /* of a definition */
    uint32_t module, offset;
    uint32_t root;
    uint32_t size; /* its nodes, less the uses */
    uint32_t first_use, end_use;
    uint32_t group, member; /* of a definition: its group, and its place there */
    uint32_t listed_by;     /* the latest module to export it, plus 1 */
} ReaderItem;

/* Definitions that all need each other. A group needs only itself and earlier ones. */
typedef struct {
    uint32_t first_member, count;
    bool recursive;
    bool needed;     /* only while a term's groups are being found */
    Position binder; /* only while a term is being expanded */
} ReaderGroup;

/* What a name means just now. Each field is an index plus 1, or 0. */
typedef struct {
    uint32_t binder;               /* the level of the innermost, while parsing */
    uint32_t use;                  /* its latest, which may be stale */
    uint32_t own, imported, rival; /* definitions, while a module's uses are resolved */
    uint32_t kept;                 /* the definition that a session has */
} NameMeaning;

typedef struct {
    uint32_t start, end; /* of the path in the text */
    uint32_t module;
} ModuleImport;

/* A local definition that names itself. */
typedef struct {
    uint32_t name, offset;
    bool shadows; /* a local binding */
} ModuleRecursion;

typedef ARRAY(uint32_t) IndexArray;

/* One text. Module 0 is the input itself, and alone keeps its terms. */
typedef struct {
    Source source;
    dev_t device;
    ino_t inode;
    uint32_t first_definition, end_definition;
    ARRAY(ModuleImport) imports;
    ARRAY(ModuleRecursion) recursions;
    IndexArray exports; /* its own definitions, and the imported ones that they do not hide */
    uint32_t importer, imports_found;
    uint32_t listed_by; /* the latest module to import it, plus 1 */
    bool resolved;
} ReaderModule;

/* All zeros but the first two fields is a new reader. */
typedef struct {
    ReadOptions options;
    bool session; /* it keeps definitions, and an input needs no term */
    Names names;
    ARRAY(NameMeaning) meanings;
    ARRAY(TreeNode) tree;
    ARRAY(NameUse) uses;
    ARRAY(ReaderItem) definitions;
    ARRAY(ReaderGroup) groups;
    IndexArray members;
    IndexArray kept; /* the names that a session has defined */
    /* The rest is about the current input. */
    ARRAY(ReaderModule) modules;
    Names paths; /* of the imports */
    ARRAY(ReaderItem) terms;
    size_t written; /* nodes parsed */
    unsigned warnings;
    bool unfinished; /* more text could have completed it */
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

/* The value of a name that is all digits, or CODE_MAX_NODES if that is less; else READER_NONE. */
static inline uint32_t reader_digits(const Reader *reader, uint32_t name) {
    uint32_t value = 0;
    for (const char *digit = names_text(&reader->names, name); *digit; digit++) {
        if (*digit < '0' || *digit > '9')
            return READER_NONE;
        value = value * 10 + (uint32_t)(*digit - '0');
        value = value < CODE_MAX_NODES ? value : CODE_MAX_NODES;
    }
    return value;
}

Status parse_module(Reader *reader, uint32_t module, bool nameless);

/* Parses and resolves a source, which the reader takes over as module 0, and all that it imports.
 */
Status import_all(Reader *reader, Source source, bool nameless);

/* The module's imports must be resolved already. */
Status scope_resolve(Reader *reader, uint32_t module);

/* Reports a use that means nothing, while its module is being resolved. */
void suggest_for_unbound(const Reader *reader, const ReaderItem *item, const NameUse *use);

/* Groups the definitions from the first on. */
Status group_definitions(Reader *reader, uint32_t first);

/* The tables of the reader's terms, or of the one term that is the name of a definition. */
Status expand_terms(Reader *reader, Terms *terms);
Status expand_definition(Reader *reader, uint32_t definition, Terms *terms);

/* As read_text and read_file. */
Status reader_read_text(Reader *reader, const char *label, const char *text, size_t size,
                        Terms *terms);
Status reader_read_file(Reader *reader, const char *path, Terms *terms);

void reader_free(Reader *reader);

#endif
