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

static int yyreport_syntax_error(const yypcontext_t *context, ScriptLine *line) {
    yysymbol_kind_t kinds[YYNTOKENS];
    int count = yypcontext_expected_tokens(context, kinds, YYNTOKENS);
    Buffer list = {.arena = line->arena};
    for (int i = count - 1; i >= 0 && list.length == 0; i--) {
        // Where a name will do, so will every keyword.
        buffer_string(&list, kinds[i] == YYSYMBOL_NAME ? yysymbol_name(kinds[i]) : "");
    }
    for (int i = 0, all = list.length == 0 ? count : 0; i < all; i++) {
        buffer_string(&list, i == 0 ? "" : i == all - 1 ? " or " : ", ");
        buffer_string(&list, yysymbol_name(kinds[(i + (kinds[0] == YYSYMBOL_YYEOF)) % all]));
    }
    line->expected = buffer_terminate(&list);
    return 0;
}
