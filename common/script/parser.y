// The grammar of one line of a link script. It only collects the words; script.c checks them.
%require "3.6"
%define api.pure full
%define api.prefix {script_}
%define api.token.prefix {SCRIPT_}
%define api.value.type {Text}
%define parse.error custom
%define lr.default-reduction accepting
%define lr.type canonical-lr
%param {ScriptLine *line}
%expect 0

%code requires {
#include "common/script/syntax.h"
}

%code {
static void script_error(ScriptLine *line, const char *message);
}

%token EOF 0 "the end of the line"
%token MEMORY "MEMORY" PLACE "PLACE" CHECKSUM "CHECKSUM" IN "IN" LOAD "LOAD" AT "AT"
%token NAME "a name" NUMBER "an address" COMMA "','" DASH "'-'"

%%

line:
  %empty
| "MEMORY" name name range {
      line->command = COMMAND_MEMORY;
      line->area = $2;
      line->kind = $3;
  }
| "PLACE" patterns "IN" name load {
      line->command = COMMAND_PLACE;
      line->area = $4;
  }
| "CHECKSUM" name range "AT" "an address" {
      line->command = COMMAND_CHECKSUM;
      line->kind = $2;
      line->at = $5;
  }
;

patterns:
  name                { VEC_PUSH(line->arena, &line->patterns, $1); }
| patterns "','" name { VEC_PUSH(line->arena, &line->patterns, $3); }
;

load:
  %empty
| "LOAD" name { line->load = $2; }
;

range:
  "an address" "'-'" "an address" {
      line->first = $1;
      line->last = $3;
  }
;

name: "a name" | "MEMORY" | "PLACE" | "CHECKSUM" | "IN" | "LOAD" | "AT";

%%

// Bison calls this only when its stack is full, which these rules cannot bring about.
static void script_error(ScriptLine *line, const char *message) {
    line->expected = message;
}

// Lists the tokens that could have come: "IN or ','". Where a name will do, so will every keyword,
// and then only the name is given.
static const char *describe_expected(Arena *arena, const yysymbol_kind_t *kinds, int count) {
    for (int i = 0; i < count; i++) {
        if (kinds[i] == YYSYMBOL_NAME) {
            return yysymbol_name(YYSYMBOL_NAME);
        }
    }
    // Bison gives the end of the line first, but it reads better last.
    int first = count > 0 && kinds[0] == YYSYMBOL_YYEOF ? 1 : 0;
    Buffer list = {.arena = arena};
    for (int i = 0; i < count; i++) {
        if (i > 0) {
            buffer_string(&list, i == count - 1 ? " or " : ", ");
        }
        buffer_string(&list, yysymbol_name(kinds[(first + i) % count]));
    }
    return buffer_terminate(&list);
}

static int yyreport_syntax_error(const yypcontext_t *context, ScriptLine *line) {
    yysymbol_kind_t kinds[YYNTOKENS];
    int count = yypcontext_expected_tokens(context, kinds, YYNTOKENS);
    line->expected = describe_expected(line->arena, kinds, count);
    return 0;
}
