/* The state that the stages of reading text share. Only they include this.
 *
 *   syntax/   a module's text to items, in which free names are uses
 *   import.c  the modules that a module imports
 *   scope.c   each use to a definition, a numeral or a constant
 *   group.c   definitions to groups that call each other
 *   expand.c  each term, wrapped in the groups that it needs, to a code table
 *
 * Numerals and definitions are written out only by the last stage, which first adds up sizes. So
 * an input past the limit is refused before its tables are allocated. Each stage reports its own
 * failures, with the help of advice/. stream/ takes terms through the stages one at a time. Links
 * between the arrays below are indices.
 */
#ifndef LAMC_FRONTEND_READ_COMMON_READER_H
#define LAMC_FRONTEND_READ_COMMON_READER_H

#include "base/names.h"
#include "base/unicode.h"
#include "frontend/read.h"
#include "frontend/source.h"

#include <sys/types.h>

#define READER_NONE UINT32_MAX

/* Each message costs a walk over the text, and nobody reads a thousand. */
enum { READER_MAX_ERRORS = 20, READER_MAX_WARNINGS = 10, READER_HINT_SIZE = 320 };

/* Progress is shown after each so many nodes. */
enum { READER_PROGRESS_NODES = 1 << 19 };

/* Trees are in postfix order: the node before a node is the root of its last child. */
typedef enum {
    TREE_VARIABLE,    /* link: the level of its binder, within the item */
    TREE_USE,         /* link: the use */
    TREE_STRING,      /* link: its bytes, as a name */
    TREE_ABSTRACTION, /* link: the binder's name */
    TREE_APPLICATION, /* link: the function; the child is the argument */
    TREE_LET,         /* link: the argument; the child is the function */
    TREE_FIX,         /* FIX applied to the child */
    TREE_SKIP_LEVEL   /* no node: the level of a let whose value does not name itself */
} TreeKind;

/* The kind in the low three bits and the link above them. */
typedef uint32_t TreeNode;

#define TREE_MAX_NODES (1U << 29)

/* The nodes of FIX and of its application. */
enum { TREE_FIX_SIZE = 13 };

/* Only an imported definition may keep an unbound use, and then no term may need it. */
typedef enum { USE_DEFINITION, USE_NUMERAL, USE_CONSTANT, USE_UNBOUND } UseKind;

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
} BindingGroup;

/* What a name means just now. Each number is an index plus 1, or 0. */
typedef struct {
    uint32_t binder;                  /* the level of the innermost, while parsing */
    uint32_t use;                     /* its latest, which may be stale */
    uint32_t own, imported, conflict; /* definitions, while a module's uses are resolved */
    uint32_t kept;                    /* the definition that a session has */
    uint32_t mangled;                 /* the name that tables have for it */
    bool taken;                       /* it is the spelling of another */
    bool word;                        /* the input defines or imports it, for --from letters */
    bool variable;                    /* it has been met bound */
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

/* A warning of the parser's. */
typedef struct {
    size_t offset;
    const char *message;
} PendingWarning;

/* An unbound use in an imported definition: an error if the input needs that, else a warning. */
typedef struct {
    uint32_t definition, use;
    char hint[READER_HINT_SIZE];
} UnboundUse;

typedef ARRAY(uint32_t) IndexArray;

/* One text. Module 0 is the input itself, and alone keeps its terms. */
typedef struct {
    Source source;
    Syntax syntax;
    bool latex;
    bool words_known; /* its words are known, for --from letters */
    bool embedded;    /* it is the prelude that is built in */
    dev_t device;
    ino_t inode;
    uint32_t first_definition, end_definition;
    ARRAY(ModuleImport) imports;
    ARRAY(ModuleRecursion) recursions;
    ARRAY(PendingWarning) warnings;
    IndexArray exports; /* its own definitions, and the imported ones that they do not hide */
    uint32_t importer, imports_found;
    uint32_t via;       /* the offset of the input's import that led here */
    uint32_t listed_by; /* the latest module to import it, plus 1 */
    bool resolved;
} ReaderModule;

/* All zeros but the first three fields is a new reader. */
typedef struct {
    ReadOptions options;
    bool session; /* it keeps definitions, and an input needs no term */
    bool stream;  /* the input's names stay in scope, for terms that are parsed later */
    Names names;
    uint32_t letters[256]; /* the names of one byte, plus 1 */
    ARRAY(NameMeaning) meanings;
    ARRAY(TreeNode) tree;
    ARRAY(NameUse) uses;
    ARRAY(ReaderItem) definitions;
    ARRAY(BindingGroup) groups;
    IndexArray members;
    IndexArray kept; /* the names that a session has defined */
    /* The rest is about the current input. */
    ARRAY(ReaderModule) modules;
    Names paths; /* of the imports */
    ARRAY(ReaderItem) terms;
    size_t written; /* nodes parsed */
    ARRAY(UnboundUse) unbound;
    unsigned warnings;
    size_t warned_until;    /* the offset in the input before which all warnings have been given */
    bool letters_suggested; /* --from letters has been suggested */
    bool cut_words;         /* a word has been cut into letters */
    bool unfinished;        /* more text could have completed it */
    bool undefined;         /* another definition could have bound a name */
    bool import_failed;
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

static inline bool syntax_is_nameless(Syntax syntax) {
    return syntax == SYNTAX_DEBRUIJN || syntax == SYNTAX_DEBRUIJN0;
}

/* Among indices and constants, \lambda is what an abstraction of the constant lambda prints as. */
static inline bool syntax_allows_latex(Syntax syntax, bool open) {
    return syntax != SYNTAX_SEXP && !(open && syntax_is_nameless(syntax));
}

/* The value of a text that is all digits, or CODE_MAX_NODES if that is less; else READER_NONE. */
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

/* The child of a node on the way to a node below it. */
static inline uint32_t tree_descend(const Reader *reader, uint32_t node, uint32_t target) {
    TreeKind kind = tree_kind(reader, node);
    uint32_t link = tree_link(reader, node);
    return (kind == TREE_APPLICATION || kind == TREE_LET) && target <= link ? link : node - 1;
}

/* ---- The stages ---- */

Status parse_module(Reader *reader, uint32_t index);
bool parse_is_latex(const ReaderModule *module, bool open);

/* The end of the one-letter name, or of the numeral, that starts at an offset of a word. */
size_t letter_names_end(const char *word, size_t size, size_t at);

/* Parses and resolves a module and all that it imports. The reader takes it over as module 0. */
Status import_all(Reader *reader, ReaderModule input);

/* The module's imports must be resolved already. */
Status scope_resolve(Reader *reader, uint32_t module);

/* For a stream: resolves a term of the input, and gives the warnings about it. */
Status scope_resolve_term(Reader *reader, const ReaderItem *term);
void scope_warn_of_term(Reader *reader, const ReaderItem *term);

/* Whether two resolved definitions are the same term, once all that they use is written out. */
Status same_definitions(Reader *reader, uint32_t first, uint32_t second, bool *same);

/* Groups the definitions from the first on. */
Status binding_groups_find(Reader *reader, uint32_t first);

/* The tables of the reader's terms, or of the one term that is the name of a definition. */
Status expand_terms(Reader *reader, Terms *terms);
Status expand_definition(Reader *reader, uint32_t definition, Terms *terms);

/* The table of a definition alone. A use of definition d is a variable with the link size + d. */
Status expand_alone(Reader *reader, uint32_t definition, Terms *terms);

/* ---- Advice ---- */

/* A guess at what a use that means nothing was meant as, while its module is being resolved. */
void suggest_for_unbound(const Reader *reader, const ReaderItem *item, const NameUse *use,
                         char hint[READER_HINT_SIZE]);

/* Says which other syntaxes read a text that was refused. */
void suggest_syntax(const Source *source, Syntax refused, const ReadOptions *options);

/* Whether a warning about a place is still to be given. It is then counted. */
bool doubt_is_due(Reader *reader, const ReaderModule *module, size_t offset);

/* Warns of the constants and numerals of a resolved item that were probably meant otherwise. */
void doubt_uses(Reader *reader, const ReaderItem *item);

/* Reports the unbound names of imported definitions, once all modules are resolved. */
Status unbound_report(Reader *reader);

/* ---- Whole inputs ---- */

Syntax reader_syntax(const ReadOptions *options, const char *path);

/* The definition of main that the input has or imports, or READER_NONE. */
uint32_t reader_main(const Reader *reader);

/* What an input that has no term stands for. */
Status reader_expand_main(Reader *reader, Terms *terms);

/* As read_text and read_file. The first frees the source. */
Status reader_read_source(Reader *reader, Source source, Syntax syntax, Terms *terms);
Status reader_read_file(Reader *reader, const char *path, Terms *terms);

/* Calls what read_on_progress was given. The flag is false at first. */
void reader_progress(bool *begun, size_t done, size_t size);
void reader_progress_end(bool *begun);

void reader_free(Reader *reader);

#endif
