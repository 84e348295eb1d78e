// The scanners. No word is reserved, so the token scanner keeps one bit of context: after an
// operand, AND is an operator and % a remainder; anywhere else they start an operand.
#include "asm/syntax/lexer.h"

#include "asm/syntax/limits.h"
#include "asm/syntax/literal.h"
#include "asm/syntax/parser.h"
#include "common/base/number.h"

/*!re2c
    re2c:define:YYCTYPE = "unsigned char";
    re2c:define:YYCURSOR = cursor;
    re2c:define:YYMARKER = marker;
    re2c:define:YYCTXMARKER = context;
    re2c:yyfill:enable = 0;
    re2c:sentinel = 10;
    re2c:flags:bit-vectors = 1;

    blank  = [ \t\f\v];
    end    = [;\r\n];
    first  = [A-Za-z_.?@];
    letter = [A-Za-z0-9_.?@$];
    name   = ("$$" letter | first) letter*;
    alnum  = [A-Za-z0-9_];
*/

typedef const unsigned char *LexerCursor;

static Text text_from(LexerCursor start, LexerCursor end) {
    return text_between((const char *)start, (const char *)end);
}

static inline LexerCursor skip_blanks(LexerCursor cursor) {
    static const bool blanks[UINT8_MAX + 1] = {[' '] = true, ['\t'] = true, ['\f'] = true, ['\v'] = true};
    while (blanks[*cursor]) {
        cursor++;
    }
    return cursor;
}

// Takes the colons after the word too, but not that of `:=`.
static inline void make_word(Word *word, WordKind kind, LexerCursor start, LexerCursor end) {
    LexerCursor next = skip_blanks(end);
    word->kind = kind;
    word->colons = 0;
    word->text = text_from(start, end);
    if (next[0] == ':' && next[1] != '=' && kind != WORD_ASSIGN && kind != WORD_OTHER) {
        word->colons = next[1] == ':' ? 2 : 1;
        next = skip_blanks(next + word->colons);
    }
    word->after = (const char *)next;
}

const char *lexer_skip_blanks(const char *from) {
    return (const char *)skip_blanks((LexerCursor)from);
}

void lexer_read_word(const char *from, Word *word) {
    LexerCursor start = skip_blanks((LexerCursor)from);
    LexerCursor cursor = start;
    LexerCursor marker;
    /*!re2c
        name                     { make_word(word, WORD_NAME, start, cursor); return; }
        "!" name                 { make_word(word, WORD_BUILT_IN, start + 1, cursor); return; }
        (letter | [&\\])+        { make_word(word, WORD_JOINED, start, cursor); return; }
        [-+/] / (blank|end|":")  { make_word(word, WORD_NAMELESS, start, cursor); return; }
        ":"? "="                 { make_word(word, WORD_ASSIGN, start, cursor); return; }
        end                      { make_word(word, WORD_END, start, start); return; }
        *                        { make_word(word, WORD_OTHER, start, cursor); return; }
    */
}

const char *lexer_name_end(const char *from) {
    LexerCursor cursor = (LexerCursor)from;
    LexerCursor marker;
    /*!re2c
        name { return (const char *)cursor; }
        *    { return from; }
    */
}

const char *lexer_string_end(const char *from, Quoting quoting) {
    LexerCursor cursor = (LexerCursor)from;
    LexerCursor marker;
    if (quoting == QUOTING_PLAIN) {
        /*!re2c
            ("'" [^'\r\n]* "'")+ | (["] [^"\r\n]* ["])+ { return (const char *)cursor; }
            * { return NULL; }
        */
    }
    /*!re2c
        escape = [\\] [^\r\n];
        ("'" ([^'\\\r\n] | escape)* "'")+ | (["] ([^"\\\r\n] | escape)* ["])+ { return (const char *)cursor; }
        * { return NULL; }
    */
}

Text lexer_code(const char *from, Quoting quoting) {
    const char *start = (const char *)skip_blanks((LexerCursor)from);
    const char *end = start;
    for (const char *at = start; *at != ';' && *at != '\r' && *at != '\n';) {
        const char *string_end = lexer_is_quote(*at) ? lexer_string_end(at, quoting) : NULL;
        end = string_end != NULL ? string_end : at + 1;
        at = (const char *)skip_blanks((LexerCursor)end);
    }
    return text_between(start, end);
}

// ---- Tokens

typedef struct {
    const char *spelling;
    asm_token_kind_t token;
    ExprKind operation;
} OperatorWord;

static const OperatorWord operator_words[] = {
    {"HIGH", TOKEN_PREFIX, EXPR_HIGH},
    {"LOW", TOKEN_PREFIX, EXPR_LOW},
    {"NOT", TOKEN_WORD_NOT, EXPR_NOT_16},
    {"MOD", TOKEN_PRODUCT, EXPR_REMAINDER_16},
    {"SHL", TOKEN_PRODUCT, EXPR_SHIFT_LEFT},
    {"SHR", TOKEN_PRODUCT, EXPR_SHIFT_RIGHT_16},
    {"EQ", TOKEN_WORD_COMPARISON, EXPR_EQUAL_16},
    {"NE", TOKEN_WORD_COMPARISON, EXPR_NOT_EQUAL_16},
    {"LT", TOKEN_WORD_COMPARISON, EXPR_LESS_16},
    {"LE", TOKEN_WORD_COMPARISON, EXPR_LESS_EQUAL_16},
    {"GT", TOKEN_WORD_COMPARISON, EXPR_GREATER_16},
    {"GE", TOKEN_WORD_COMPARISON, EXPR_GREATER_EQUAL_16},
    {"AND", TOKEN_WORD_AND, EXPR_AND},
    {"OR", TOKEN_WORD_OR, EXPR_OR},
    {"XOR", TOKEN_WORD_OR, EXPR_XOR},
    {"DUP", TOKEN_DUP, EXPR_NUMBER},
};

void lexer_start(Map *names) {
    for (size_t i = 0; i < COUNT_OF(operator_words); i++) {
        names_intern(names, text_of(operator_words[i].spelling))->operator_word = (uint8_t)(i + 1);
    }
}

static bool is_prefix(const OperatorWord *word) {
    return word->token == TOKEN_PREFIX || word->token == TOKEN_WORD_NOT;
}

// A token being made.
typedef struct {
    OperandParser *parser;
    ASM_STYPE *value;
    Columns *at;
    LexerCursor start;
} PendingToken;

// Gives the token its place, and moves the parser on to the next.
static inline int finish(const PendingToken *token, LexerCursor end, asm_token_kind_t kind, bool ends_operand) {
    OperandParser *parser = token->parser;
    *token->at = (Columns){(uint16_t)((const char *)token->start - parser->line),
                          (uint16_t)(end - token->start)};
    parser->cursor = (const char *)skip_blanks(end);
    parser->after_operand = ends_operand;
    return kind;
}

static inline Node *leaf(const PendingToken *token, LexerCursor end, NodeKind kind) {
    finish(token, end, TOKEN_LEAF, true);
    return token->value->node = parser_node(token->parser, kind, *token->at);
}

static int sign(const PendingToken *token, LexerCursor end, asm_token_kind_t kind, ExprKind operation) {
    // Every sign but the '!' between two values, which is exclusive or, is an operator in C too.
    token->value->sign = (OperatorSign){operation, .in_c = kind != TOKEN_XOR};
    return finish(token, end, kind, false);
}

static int refuse(const PendingToken *token, LexerCursor end, const char *problem) {
    finish(token, end, TOKEN_ASM_error, false);
    parser_fail(token->parser, *token->at, "%s", problem);
    return TOKEN_ASM_error;
}

static int number(const PendingToken *token, LexerCursor end) {
    Text text = text_from(token->start, end);
    OperandParser *parser = token->parser;
    NumberStatus status = number_parse(text, parser->c_octal, &leaf(token, end, NODE_NUMBER)->number);
    if (status == NUMBER_OK) {
        return TOKEN_LEAF;
    }
    parser_fail(parser, *token->at,
                status == NUMBER_TOO_LARGE
                    ? "the number %.*s does not fit in 64 bits"
                    : "'%.*s' is not a number; write hex as 0FFH, binary as 101B and octal as 17Q",
                TEXT_ARG(text));
    return TOKEN_ASM_error;
}

static int string(const PendingToken *token) {
    LexerCursor end = (LexerCursor)lexer_string_end((const char *)token->start, token->parser->dialect->quoting);
    if (end == NULL) {
        return refuse(token, token->start + 1, "this text has no closing quote");
    }
    Node *node = leaf(token, end, NODE_STRING);
    node->single_quoted = *token->start == '\'';
    return literal_read(token->parser, text_from(token->start, end), &node->text) ? TOKEN_LEAF : TOKEN_ASM_error;
}

// Whether an operand starts at the cursor. With `sign_counts`, + and - do.
static bool starts_operand(LexerCursor cursor, bool sign_counts) {
    LexerCursor marker;
    /*!re2c
        blank* (letter | ['"(~[]) | blank+ "%" [01] { return true; }
        blank* [-+] { return sign_counts; }
        * { return false; }
    */
}

// Whether HIGH, LOW or NOT is the operator here, rather than a symbol or a FUNCTION.
//
//     LOW x       the operator, since an operand follows
//     LOW,1       a symbol
//     LOW AND 3   a symbol, since AND has an operand of its own
//     LOW AND     the operator, on a symbol named AND
//     LOW -1      as the dialect says
static bool acts_as_prefix(const OperandParser *parser, const Name *name, LexerCursor after) {
    const char *next = (const char *)skip_blanks(after);
    if (name->function != NULL && *next == '(') {
        return false;
    }
    const char *next_end = lexer_name_end(next);
    const Name *following = map_get(parser->names, text_between(next, next_end));
    if (following != NULL && following->operator_word != 0 &&
        !is_prefix(&operator_words[following->operator_word - 1])) {
        return !starts_operand((LexerCursor)next_end, true);
    }
    return starts_operand(after, parser->dialect->prefix_words_take_signs);
}

static inline int word(const PendingToken *token, LexerCursor end) {
    OperandParser *parser = token->parser;
    Name *name = names_intern(parser->names, text_from(token->start, end));
    if (name->operator_word != 0) {
        const OperatorWord *known = &operator_words[name->operator_word - 1];
        bool is_operator = parser->after_operand;
        if (is_prefix(known)) {
            is_operator = !parser->after_operand && acts_as_prefix(parser, name, end);
        }
        if (is_operator) {
            bool is_bare = known->token == TOKEN_DUP && *skip_blanks(end) != '(';
            token->value->sign = (OperatorSign){known->operation, false};
            return finish(token, end, is_bare ? TOKEN_BARE_DUP : known->token, false);
        }
    }
    leaf(token, end, NODE_NAME)->name = name;
    return TOKEN_NAME;
}

// Signs with nothing after them: a pointer's step, or a nameless label.
static int trailing_signs(const PendingToken *token, LexerCursor end) {
    leaf(token, end, NODE_NAMELESS)->number = *token->start == '+' ? end - token->start : token->start - end;
    return TOKEN_SIGNS;
}

static int opening(const PendingToken *token, LexerCursor end, asm_token_kind_t kind) {
    if (++token->parser->open > LIMIT_PARENTHESES) {
        return refuse(token, end,
                      text_format(token->parser->arena, "parentheses are nested more than %d deep", LIMIT_PARENTHESES));
    }
    return finish(token, end, kind, false);
}

static int closing(const PendingToken *token, LexerCursor end, asm_token_kind_t kind) {
    if (token->parser->open > 0) {
        token->parser->open--;
    }
    return finish(token, end, kind, true);
}

// Between two values, % is the remainder and the digits are the next token: 7%10. Elsewhere it
// starts a binary number.
static int percent_and_digits(const PendingToken *token, LexerCursor end) {
    if (token->parser->after_operand) {
        return sign(token, token->start + 1, TOKEN_PRODUCT, EXPR_REMAINDER);
    }
    return number(token, end);
}

// Between two values, ! is exclusive or. Elsewhere it is "not", and !! is that twice.
static int exclamation_marks(const PendingToken *token, LexerCursor end) {
    if (!token->parser->after_operand) {
        return sign(token, token->start + 1, TOKEN_PREFIX, EXPR_LOGICAL_NOT);
    }
    if (end > token->start + 1) {
        return refuse(token, end, "AS's operator '!!' is not supported; write (a <> 0) ! (b <> 0)");
    }
    return sign(token, end, TOKEN_XOR, EXPR_XOR);
}

static inline int scan(const PendingToken *token) {
    OperandParser *parser = token->parser;
    LexerCursor cursor = token->start;
    LexerCursor marker;
    LexerCursor context;
    bool infix = parser->after_operand;
    parser->wanted_operand = !infix;
    if (parser_is_at_end(parser)) {
        return finish(token, cursor, TOKEN_YYEOF, false);
    }
    /*!re2c
        "?"   { leaf(token, cursor, NODE_RESERVE); return TOKEN_LEAF; }
        name  { return word(token, cursor); }
        "$"   { leaf(token, cursor, NODE_HERE); return TOKEN_LEAF; }
        ['"]  { return string(token); }
        ([0-9] | "$" [0-9A-Fa-f]) alnum* { return number(token, cursor); }
        "%" [0-9] alnum* { return percent_and_digits(token, cursor); }
        ("+"{1,3} | "-"{1,3}) / blank* (end | [,)\]]) { return trailing_signs(token, cursor); }

        ","   { return finish(token, cursor, TOKEN_COMMA, false); }
        "("   { return opening(token, cursor, TOKEN_OPEN); }
        "["   { return opening(token, cursor, TOKEN_OPEN_SQUARE); }
        ")"   { return closing(token, cursor, TOKEN_CLOSE); }
        "]"   { return closing(token, cursor, TOKEN_CLOSE_SQUARE); }

        "~"   { return sign(token, cursor, TOKEN_PREFIX, EXPR_COMPLEMENT); }
        "~~"  { return sign(token, cursor, TOKEN_PREFIX, EXPR_LOGICAL_NOT); }
        "!" "!"? { return exclamation_marks(token, cursor); }
        "><"  { return refuse(token, cursor, "AS's operator '><' is not supported"); }
        "<<"  { return sign(token, cursor, TOKEN_SHIFT, EXPR_SHIFT_LEFT); }
        ">>"  { return sign(token, cursor, TOKEN_SHIFT, EXPR_SHIFT_RIGHT); }
        "&"   { return sign(token, cursor, TOKEN_AND, EXPR_AND); }
        "|"   { return sign(token, cursor, TOKEN_OR, EXPR_OR); }
        "^"   { return sign(token, cursor, TOKEN_POWER, EXPR_POWER); }
        "*"   { return sign(token, cursor, TOKEN_PRODUCT, EXPR_MULTIPLY); }
        "/"   { return sign(token, cursor, TOKEN_PRODUCT, parser->dialect->divides_16_bits ? EXPR_DIVIDE_16 : EXPR_DIVIDE); }
        [#%]  { return sign(token, cursor, TOKEN_PRODUCT, EXPR_REMAINDER); }
        "+"   { return sign(token, cursor, TOKEN_PLUS, parser->dialect->plus_joins_text ? EXPR_JOIN : EXPR_ADD); }
        "-"   { return sign(token, cursor, TOKEN_MINUS, EXPR_SUBTRACT); }
        "=" "="?    { return sign(token, cursor, TOKEN_COMPARISON, EXPR_EQUAL); }
        "<>" | "!=" { return sign(token, cursor, TOKEN_COMPARISON, EXPR_NOT_EQUAL); }
        "<"   { return sign(token, cursor, TOKEN_COMPARISON, EXPR_LESS); }
        "<="  { return sign(token, cursor, TOKEN_COMPARISON, EXPR_LESS_EQUAL); }
        ">"   { return sign(token, cursor, infix ? TOKEN_COMPARISON : TOKEN_LONG, EXPR_GREATER); }
        ">="  { return sign(token, cursor, TOKEN_COMPARISON, EXPR_GREATER_EQUAL); }
        "&&"  { return sign(token, cursor, TOKEN_LOGICAL_AND, EXPR_LOGICAL_AND); }
        "||"  { return sign(token, cursor, TOKEN_LOGICAL_OR, EXPR_LOGICAL_OR); }

        "\xC2\xA0" { return refuse(token, cursor, "this is a no-break space; write a plain one"); }
        [\x80-\xFF]+ { return finish(token, cursor, TOKEN_ASM_UNDEF, false); }
        *     { return finish(token, cursor, TOKEN_ASM_UNDEF, false); }
    */
}

// Gives the grammar its next token. An operand that is one name or leaf takes the grammar's
// shortcut, as LAST, or as ALONE together with its comma; parser.y says why.
int asm_lex(ASM_STYPE *value, Columns *at, OperandParser *parser) {
    int kind = scan(&(PendingToken){parser, value, at, (LexerCursor)parser->cursor});
    bool is_first = !parser->in_operand;
    parser->in_operand = kind != TOKEN_COMMA || parser->open > 0;
    if (!is_first || (kind != TOKEN_NAME && kind != TOKEN_LEAF)) {
        return kind;
    }
    if (parser_is_at_end(parser)) {
        return TOKEN_LAST;
    }
    if (*parser->cursor != ',') {
        return kind;
    }
    parser->cursor = (const char *)skip_blanks((LexerCursor)parser->cursor + 1);
    parser->in_operand = parser->after_operand = false;
    return TOKEN_ALONE;
}
