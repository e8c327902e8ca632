/* Tells whether the lines that a session has been given make a whole item.
 *
 * Only the parser can say so, but parsing all the lines again after each would be quadratic. So the
 * tokens of each line are scanned once, and a long text is not parsed while they show that it
 * cannot end yet: in brackets, for instance. It is still parsed whenever it has doubled, to find
 * errors. */
#include "frontend/session.h"

#include "frontend/read/lex/latex.h"
#include "frontend/read/lex/sexp_lexer.h"
#include "frontend/read/parse/parse.h"
#include "frontend/read/pipeline/pipeline.h"

/* A text of up to this many bytes is parsed after every line. */
enum { PENDING_SHORT = 4096 };

static bool pending_parse(const Session *session, Syntax syntax, const char *text, size_t size) {
    Reader reader = {.options = session->options};
    ReaderModule module = {.source = {.text = text, .size = size, .quiet = true}, .syntax = syntax};
    module.latex = latex_detect(&module.source, syntax, reader.options.open);
    if (ARRAY_PUSH(reader.modules, module))
        parse_module(&reader, 0);
    bool unfinished = reader.unfinished;
    reader_free(&reader);
    return unfinished;
}

static void pending_take(PendingScan *scan, const Lexer *lexer, Token token, bool nameless) {
    char first = lexer->text[token.start];
    bool opens = token.kind == TOKEN_OPEN || first == '[';
    bool closes = token.kind == TOKEN_CLOSE || first == ']';
    bool starts_item = !scan->in_item || (token.unindented && !scan->needs_more);
    scan->brackets += (int64_t)opens - closes;
    if (token.kind == TOKEN_LET) {
        scan->lets++;
        scan->inner_lets += !starts_item || scan->inner_lets > 0;
    } else if (token.kind == TOKEN_IN) {
        scan->lets -= scan->lets > 0;
        scan->inner_lets -= scan->inner_lets > 0;
    }
    bool binds = scan->after_lambda && !nameless;
    bool ends_term = closes || token.kind == TOKEN_STRING || (token.kind == TOKEN_NAME && !binds);
    scan->needs_more = token.kind == TOKEN_SEMICOLON ? scan->lets > 0 : !ends_term;
    scan->after_lambda = token.kind == TOKEN_LAMBDA || token.kind == TOKEN_CARET;
    scan->in_item = token.kind != TOKEN_SEMICOLON;
}

/* Goes on through the block comment that is open. A comment closes with the characters that
 * open it, reversed and mirrored. Only that of C does not nest. */
static void pending_skip_comment(PendingScan *scan, const char *text, size_t size) {
    const char *open = scan->comment;
    const char close[] = {open[1], (char)(open[0] == '{' ? '}' : open[0])};
    while (scan->comments > 0 && scan->scanned + 2 <= size) {
        bool closes = memcmp(text + scan->scanned, close, 2) == 0;
        bool opens = open[1] != '*' && memcmp(text + scan->scanned, open, 2) == 0;
        scan->comments = scan->comments + opens - closes;
        scan->scanned += opens || closes ? 2 : 1;
    }
}

static void pending_scan(PendingScan *scan, Syntax syntax, const char *text, size_t size) {
    Lexer lexer = {.text = text, .size = size};
    for (pending_skip_comment(scan, text, size); scan->comments == 0;) {
        Token token = syntax == SYNTAX_SEXP ? sexp_lexer_token(&lexer, scan->scanned)
                                            : lexer_token(&lexer, scan->scanned);
        if (token.kind == TOKEN_END) {
            /* The last line end is scanned again, as it tells that the next token is in column 1.
             */
            scan->scanned = size - (size > scan->scanned && text[size - 1] == '\n');
            return;
        }
        if (token.kind == TOKEN_UNCLOSED_COMMENT) {
            memcpy(scan->comment, text + token.start, 2);
            scan->is_doubtful |= scan->comment[1] == ';'; /* Scheme's #; ends with its term */
            scan->comments = 1;
            scan->scanned = token.start + 2;
            pending_skip_comment(scan, text, size);
        } else {
            pending_take(scan, &lexer, token, syntax_is_nameless(syntax));
            scan->scanned = token.end > scan->scanned ? token.end : scan->scanned + 1;
            scan->is_doubtful |= token.kind == TOKEN_UNCLOSED_STRING || text[token.start] == '$';
        }
    }
}

bool session_incomplete(const Session *session, PendingScan *scan, const char *text, size_t size) {
    Syntax syntax = pipeline_syntax(&session->options, NULL);
    if (syntax == SYNTAX_BLC || syntax == SYNTAX_BLC8 || size > SOURCE_MAX_SIZE)
        return false;
    pending_scan(scan, syntax, text, size);
    bool is_open = scan->comments > 0 || scan->brackets > 0 ||
                   (syntax != SYNTAX_SEXP && (scan->inner_lets > 0 || scan->needs_more));
    if (is_open && !scan->is_doubtful && size > PENDING_SHORT && size < 2 * scan->parsed)
        return true;
    scan->parsed = size;
    return pending_parse(session, syntax, text, size);
}
