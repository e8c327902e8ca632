/* Writes each kind of array as a reader would like it, or else as a compiler is quickest with it.
 */
#include "codegen/emit/c/c_data.h"

#include <inttypes.h>

enum { LINE_ITEMS = 12, LONGEST_NODE_LIST = 4096, BULKY_BYTES = 1 << 16 };

/* The members of the structures in runtime/abi.h, in order. Each is one word. */
static const char *const descriptor_fields[] = {
    "label", "address", "kind", "size",     "references", "arity", "binders",
    "shape", "m",       "e",    "position", "body",       NULL};
static const char *const image_fields[] = {
    "root",    "end",          "descriptors", "descriptor_count", "statics", "static_words",
    "binders", "binder_count", "constants",   "constant_count",   "code",    "code_size",
    NULL};
static const char *const program_fields[] = {
    "level",         "has_counts",         "term_count", "terms",     "packed",
    "names",         "names_size",         "rest",       "rest_size", "definitions",
    "defined_names", "defined_names_size", NULL};

#define NAMES_EACH_WORD(fields, Type)                                                              \
    (sizeof(fields) / sizeof *(fields)-1 == sizeof(Type) / sizeof(Word))
_Static_assert(NAMES_EACH_WORD(descriptor_fields, Descriptor) &&
                   NAMES_EACH_WORD(image_fields, Image) &&
                   NAMES_EACH_WORD(program_fields, CompiledProgram),
               "the lists follow runtime/abi.h");

static const struct {
    const char *element;
    const char *const *fields;
} array_types[] = {[TYPE_TEXT] = {"char", NULL},
                   [TYPE_BYTES] = {"uint8_t", NULL},
                   [TYPE_NATIVE] = {"uint8_t", NULL},
                   [TYPE_NODES] = {"uint32_t", NULL},
                   [TYPE_WORDS] = {"Word", NULL},
                   [TYPE_DESCRIPTORS] = {"Descriptor", descriptor_fields},
                   [TYPE_IMAGES] = {"Image", image_fields},
                   [TYPE_PROGRAM] = {"CompiledProgram", program_fields}};

const char *c_data_element(const Symbol *array) {
    return array_types[array->type].element;
}

/* Everything but letters and digits is escaped, so that no name can be taken for C. */
static void write_string(const uint8_t *bytes, size_t count, FILE *out) {
    for (size_t i = 0; i < count; i++) {
        int c = bytes[i];
        if (i % 32 == 0)
            fputs(i ? "\"\n    \"" : "\n    \"", out);
        if ((c >= '0' && c <= '9') || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z'))
            fputc(c, out);
        else
            fprintf(out, "\\%03o", (unsigned)c);
    }
    fputc('"', out);
}

/* A compiler takes far less time and memory for a string than for a list of millions. */
static void write_nodes_as_string(const uint32_t *nodes, size_t count, FILE *out) {
    for (size_t i = 0; i < count; i++)
        fprintf(out, "%s\\x%" PRIx32, i % 256 ? "" : i ? "\"\n    U\"" : " U\"", nodes[i]);
    fputc('"', out);
}

static void write_numbers(const Symbol *array, FILE *out) {
    fputs(" {", out);
    for (size_t i = 0; i < array->count; i++)
        fprintf(out, "%s%" PRIu64 ",", i % LINE_ITEMS ? " " : "\n    ",
                array->type == TYPE_WORDS ? ((const Word *)array->bytes)[i]
                                          : ((const uint32_t *)array->bytes)[i]);
    fputs("\n}", out);
}

static int write_field(const Unit *unit, const char *name, Operand field, FILE *out) {
    static const char *const kinds[] = {
        [KIND_FUNCTION] = "KIND_FUNCTION", [KIND_KNOT] = "KIND_KNOT", [KIND_THUNK] = "KIND_THUNK"};
    Word value = field.number;
    if (field.variable == VARIABLE_SYMBOL)
        return fprintf(out, ".%s = %s",
                       unit->symbols.items[value].type == TYPE_STEP ? "step" : name,
                       unit_symbol_name(unit, value).text);
    if (strcmp(name, "kind") == 0)
        return fprintf(out, ".kind = %s", kinds[value]);
    if (strcmp(name, "shape") == 0)
        return fprintf(out, ".shape = SHAPE(%u, %u, %u)", (unsigned)(value >> 16),
                       (uint8_t)(value >> 8), (uint8_t)value);
    return fprintf(out, ".%s = %" PRIu64, name, value);
}

/* Members that are 0 are left out. */
static void write_structures(const Unit *unit, const Symbol *array, FILE *out) {
    enum { LINE_WIDTH = 72 };
    fputs(" {", out);
    for (const Operand *field = array->fields; field < array->fields + array->count;) {
        int width = 0;
        fputs("\n    {", out);
        for (const char *const *name = array_types[array->type].fields; *name; name++, field++) {
            if (!field->variable && !field->number)
                continue;
            fputs(width > LINE_WIDTH ? ",\n     " : width ? ", " : "", out);
            width = (width > LINE_WIDTH ? 0 : width) + 2 + write_field(unit, *name, *field, out);
        }
        fputs("},", out);
    }
    fputs("\n}", out);
}

void c_data_write(const Unit *unit, const Symbol *array, FILE *out) {
    if (array->fields)
        write_structures(unit, array, out);
    else if (array->type == TYPE_NODES && array->count > LONGEST_NODE_LIST)
        write_nodes_as_string(array->bytes, array->count, out);
    else if (array->type == TYPE_NODES || array->type == TYPE_WORDS)
        write_numbers(array, out);
    else
        write_string(array->bytes, array->count, out);
}

/* The file's path is escaped for the assembler, and that for C. */
bool c_data_write_in_bulk(const Symbol *array, const char *name, BulkFile *bulk, FILE *out) {
    size_t size = unit_array_size(array);
    bool runs = array->type == TYPE_NATIVE;
    if (array->fields || (size < BULKY_BYTES && !runs && array->type != TYPE_DESCRIPTORS))
        return false;
    fprintf(out, "__asm__(\".pushsection %s; .balign 64; .globl %s; .hidden %s; %s: .incbin \\\"",
            runs ? ".text" : ".rodata", name, name, name);
    for (const char *c = bulk->path; *c; c++)
        fprintf(out, "\\\\%03o", (unsigned char)*c);
    fprintf(out, "\\\", %zu, %zu; .popsection\");\n", bulk->size, size);
    bulk->size += fwrite(array->bytes, 1, size, bulk->file);
    return true;
}
