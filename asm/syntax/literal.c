// Text in quotes: doubled quotes, and the escapes of a dialect that has them.
#include "asm/syntax/literal.h"

#include <assert.h>
#include <string.h>

#include "asm/syntax/operand_parser.h"
#include "common/base/number.h"

// Reads up to `most` digits, and returns -1 if there is none.
static int read_digits(const char **cursor, unsigned base, int most) {
    if (number_digit(**cursor) >= base) {
        return -1;
    }
    unsigned value = 0;
    for (; most > 0 && number_digit(**cursor) < base; most--) {
        value = value * base + number_digit(*(*cursor)++);
    }
    return (int)value;
}

// Reads what follows a backslash. Returns the character's code, or -1.
static int read_escape(const char **cursor) {
    static const char letters[] = "ABENRT\\'\"HI";
    static const char meanings[] = "\a\b\033\n\r\t\\'\"'\"";
    char first = text_upper(**cursor);
    if (number_digit(first) < 10) {
        // \033 is octal, and \27 is decimal.
        return first == '0' ? read_digits(cursor, 8, 4) : read_digits(cursor, 10, 3);
    }
    ++*cursor;
    if (first == 'X') {
        return read_digits(cursor, 16, 2);
    }
    const char *letter = memchr(letters, first, sizeof letters - 1);
    return letter != NULL ? meanings[letter - letters] : -1;
}

static void refuse_escape(OperandParser *parser, Text escape, int code) {
    Columns at = {(uint16_t)(escape.chars - parser->line), (uint16_t)escape.length};
    if (code >= 0) {
        parser_fail(parser, at, "'%.*s' is %d, but a character is 0..255", TEXT_ARG(escape), code);
    } else if (escape.chars[1] == '{') {
        parser_fail(
            parser, at,
            "AS's \\{...} in text is not supported; give the value as an operand of its own");
    } else {
        parser_fail(parser, at, "'%.*s' is not an escape; write \\\\ for a backslash",
                    TEXT_ARG(escape));
    }
}

bool literal_read(OperandParser *parser, Text quoted, Text *characters) {
    char quote = quoted.chars[0];
    const char *end = quoted.chars + quoted.length - 1;
    char *out = arena_take(parser->arena, quoted.length);
    size_t length = 0;
    for (const char *cursor = quoted.chars + 1; cursor < end;) {
        const char *start = cursor++;
        int code = (uint8_t)*start;
        if (*start == quote) {
            assert(*cursor == quote); // or the lexer would have ended the text here
            cursor++;
        } else if (*start == '\\' && parser->dialect->quoting == QUOTING_ESCAPES) {
            code = read_escape(&cursor);
        }
        if (code < 0 || code > UINT8_MAX) {
            refuse_escape(parser, text_between(start, cursor), code);
            return false;
        }
        out[length++] = (char)code;
    }
    *characters = (Text){out, length};
    return true;
}
