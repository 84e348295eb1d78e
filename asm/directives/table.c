// The table of directives, and the checks that come before every handler.
#include "asm/directives/table.h"

enum {
    ANY = UINT16_MAX,
    DEFINES = TAKES_NAME | NEEDS_NAME,
    WORDS = OWN_OPERANDS | NO_SYMBOL,
    PLACES = NOT_IN_STRUCT | NOT_IN_TEST
};

enum { FOLLOWS_ANOTHER = 1 }; // the variant of a foreign directive that only continues a block

static DirectiveHandler refuse_foreign;

// clang-format off
static const Directive directives[] = {
    // name       handler              flags                        operands  role       variant
    {"CPU",       directive_cpu,       WORDS,                       1, 1,   ROLE_NONE,     0},
    {".8080",     directive_intel_cpu, EVEN_IN_COLUMN_1,            0, 0,   ROLE_NONE,     0},
    {".8085",     directive_intel_cpu, EVEN_IN_COLUMN_1,            0, 0,   ROLE_NONE,     0},
    {"ASSUME",    directive_assume,    WORDS,                       1, 1,   ROLE_NONE,     0},
    {"SYNTAX",    directive_syntax,    WORDS,                       1, 1,   ROLE_NONE,     0},
    {"RELAXED",   directive_relaxed,   WORDS,                       1, 1,   ROLE_NONE,     0},
    {"TITLE",     directive_title,     WORDS,                       0, 1,   ROLE_NONE,     0},
    {"LISTING",   directive_listing,   WORDS,                       1, 1,   ROLE_NONE,     0},
    {"PAGE",      directive_ignore,    WORDS,                       0, 2,   ROLE_NONE,     0},
    {"NAME",      directive_ignore,    WORDS,                       0, 1,   ROLE_NONE,     0},

    {"EQU",       directive_equ,       DEFINES | OWN_OPERANDS,      1, 1,   ROLE_NONE,     false},
    {"=",         directive_equ,       DEFINES | OWN_OPERANDS,      1, 1,   ROLE_NONE,     false},
    {"SET",       directive_equ,       DEFINES | OWN_OPERANDS,      1, 1,   ROLE_NONE,     true},
    {"DEFL",      directive_equ,       DEFINES | OWN_OPERANDS,      1, 1,   ROLE_NONE,     true},
    {":=",        directive_equ,       DEFINES | OWN_OPERANDS,      1, 1,   ROLE_NONE,     true},
    {"ENUM",      directive_enum,      OWN_OPERANDS,                1, ANY, ROLE_NONE,     0},
    {"FUNCTION",  directive_function,  DEFINES,                     2, ANY, ROLE_NONE,     0},
    {"STRUCT",    directive_struct,    DEFINES | NOT_IN_STRUCT,     0, 0,   ROLE_NONE,     0},
    {"ENDSTRUCT", directive_endstruct, TAKES_NAME,                  0, 0,   ROLE_NONE,     0},
    {"PUBLIC",    directive_public,    OWN_OPERANDS,                1, ANY, ROLE_NONE,     0},
    {"EXTRN",     directive_extrn,     OWN_OPERANDS,                1, ANY, ROLE_NONE,     0},
    {"EXTERN",    directive_extrn,     OWN_OPERANDS,                1, ANY, ROLE_NONE,     0},

    {"DB",        directive_data,      0,                           1, ANY, ROLE_NONE,     FIELD_BYTE},
    {"DEFB",      directive_data,      0,                           1, ANY, ROLE_NONE,     FIELD_BYTE},
    {"DEFM",      directive_data,      0,                           1, ANY, ROLE_NONE,     FIELD_BYTE},
    {"DW",        directive_data,      0,                           1, ANY, ROLE_NONE,     FIELD_WORD},
    {"DEFW",      directive_data,      0,                           1, ANY, ROLE_NONE,     FIELD_WORD},
    {"DD",        directive_data,      0,                           1, ANY, ROLE_NONE,     FIELD_LONG},
    {"DS",        directive_ds,        0,                           1, 2,   ROLE_NONE,     0},
    {"DEFS",      directive_ds,        0,                           1, 2,   ROLE_NONE,     0},
    {"BINCLUDE",  directive_binclude,  WORDS,                       1, 3,   ROLE_NONE,     0},
    {"INCBIN",    directive_binclude,  WORDS,                       1, 3,   ROLE_NONE,     0},
    {"CHARSET",   directive_charset,   0,                           0, 3,   ROLE_NONE,     0},

    {"ORG",       directive_org,       PLACES,                      1, 1,   ROLE_NONE,     0},
    {"ALIGN",     directive_align,     0,                           1, 2,   ROLE_NONE,     0},
    {"PHASE",     directive_phase,     PLACES,                      1, 1,   ROLE_NONE,     0},
    {"DEPHASE",   directive_dephase,   PLACES,                      0, 0,   ROLE_NONE,     0},
    {"ASEG",      directive_aseg,      PLACES,                      0, 0,   ROLE_NONE,     0},
    {"CSEG",      directive_segment,   TAKES_NAME | WORDS | PLACES, 0, ANY, ROLE_NONE,     SECTION_CODE},
    {"DSEG",      directive_segment,   TAKES_NAME | WORDS | PLACES, 0, ANY, ROLE_NONE,     SECTION_DATA},
    {"VECTOR",    directive_vector,    NO_SYMBOL | PLACES,          2, 2,   ROLE_NONE,     0},
    {"J",         directive_jump,      0,                           1, 1,   ROLE_NONE,     0},
    {"GJMP",      directive_jump,      0,                           1, 1,   ROLE_NONE,     0},
    {"GCALL",     directive_gcall,     0,                           1, 1,   ROLE_NONE,     0},

    {"INCLUDE",   directive_include,   WORDS,                       1, 1,   ROLE_NONE,     0},
    {"END",       directive_end,       0,                           0, 1,   ROLE_NONE,     0},
    {"IF",        directive_if,        OWN_OPERANDS,                1, 1,   ROLE_IF,       0},
    {"IFDEF",     directive_ifdef,     OWN_OPERANDS,                1, 1,   ROLE_IF,       true},
    {"IFNDEF",    directive_ifdef,     OWN_OPERANDS,                1, 1,   ROLE_IF,       false},
    {"ELSEIF",    directive_else,      OWN_OPERANDS,                0, 1,   ROLE_ELSE,     true},
    {"ELSE",      directive_else,      WORDS,                       0, 0,   ROLE_ELSE,     false},
    {"ENDIF",     directive_endif,     WORDS,                       0, 0,   ROLE_END_IF,   0},
    {"ENDC",      directive_endif,     WORDS,                       0, 0,   ROLE_END_IF,   0},
    {"ERROR",     directive_message,   WORDS,                       0, ANY, ROLE_NONE,     MESSAGE_ERROR},
    {"WARNING",   directive_message,   WORDS,                       0, ANY, ROLE_NONE,     MESSAGE_WARNING},
    {"MESSAGE",   directive_message,   WORDS,                       0, ANY, ROLE_NONE,     MESSAGE_NOTE},

    {"MACRO",     directive_macro,     TAKES_NAME | OWN_OPERANDS,   0, ANY, ROLE_BODY,     0},
    {"REPT",      directive_rept,      OWN_OPERANDS,                1, 1,   ROLE_BODY,     0},
    {"IRP",       directive_irp,       OWN_OPERANDS,                1, ANY, ROLE_BODY,     0},
    {"IRPC",      directive_irpc,      OWN_OPERANDS,                1, 2,   ROLE_BODY,     0},
    {"ENDM",      directive_endm,      0,                           0, 0,   ROLE_END_BODY, 0},
    {"ENDR",      directive_endm,      0,                           0, 0,   ROLE_END_BODY, 0},
    {"EXITM",     directive_exitm,     0,                           0, 0,   ROLE_NONE,     0},
    {"LOCAL",     directive_local,     WORDS,                       1, ANY, ROLE_LOCAL,    0},

    {"ASSERT",    directive_assert,    0,                           1, 2,   ROLE_NONE,     0},
    {"TEST",      directive_test,      NO_SYMBOL | PLACES,          1, 1,   ROLE_NONE,     0},
    {"ENDTEST",   directive_endtest,   NOT_IN_STRUCT,               0, 0,   ROLE_NONE,     0},
    {"CHECK",     directive_check,     NO_SYMBOL | NOT_IN_STRUCT,   1, 2,   ROLE_NONE,     0},
    {"RAISE",     directive_raise,     NO_SYMBOL | NOT_IN_STRUCT,   1, 1,   ROLE_NONE,     0},
};
// clang-format on

// The directives of AS, M80 and Intel's assemblers that are not here. Those that open a block keep
// their role, so that its end is still matched.
static const struct {
    Directive directive;
    const char *names;
} foreign[] = {
    {{"", refuse_foreign, FOREIGN | OWN_OPERANDS, 0, ANY, ROLE_IF, 0},
     "IFB IFNB IFUSED IFNUSED IFEXIST IFNEXIST IFE IFF IFT IF1 IF2 IFIDN IFDIF COND"},
    {{"", refuse_foreign, FOREIGN | OWN_OPERANDS, 0, ANY, ROLE_BODY, 0}, "WHILE IRPN"},
    {{"", refuse_foreign, FOREIGN | OWN_OPERANDS | EVEN_IN_COLUMN_1, 0, ANY, ROLE_NONE, 0}, ".Z80"},
    {{"", refuse_foreign, FOREIGN | OWN_OPERANDS, 0, ANY, ROLE_NONE, FOLLOWS_ANOTHER},
     "ENDSECTION CASE ELSECASE ENDCASE ENDUNION ENDSTRUC ENDS ENDEXPECT"},
    {{"", refuse_foreign, FOREIGN | OWN_OPERANDS, 0, ANY, ROLE_NONE, 0},
     "SECTION GLOBAL FORWARD SEGMENT Z80SYNTAX SWITCH SELECT SAVE RESTORE PUSHV POPV RADIX "
     "OUTRADIX "
     "INTSYNTAX CODEPAGE NEXTENUM ENUMCONF LABEL EVAL UNION STRUC DOTTEDSTRUCTS SHIFT FATAL READ "
     "SHARED RORG PADDING BIGENDIAN REG MACEXP MACEXP_DFT MACEXP_OVR NEWPAGE PRTINIT PRTEXIT "
     "NESTMAX COMPMODE EXPECT SUPMODE PORT DQ DT DN DC COMMON ENTRY EXT SUBTTL EJECT STKLN MACLIB "
     ".LIST .XLIST .LALL .SALL .XALL .COMMENT .PRINTX .REQUEST"},
};

void directives_start(Assembler *as) {
    Map *names = &as->names;
    as->starts_defining_word['.'] = true;
    for (size_t i = 0; i < COUNT_OF(directives); i++) {
        uint8_t first = (uint8_t)directives[i].name[0];
        names_intern(names, text_of(directives[i].name))->directive = &directives[i];
        if (directives[i].flags & TAKES_NAME) {
            as->starts_defining_word[first] = as->starts_defining_word[first | ('a' - 'A')] = true;
        }
    }
    for (size_t i = 0; i < COUNT_OF(foreign); i++) {
        for (Text rest = text_of(foreign[i].names); rest.length > 0;) {
            names_intern(names, text_next_word(&rest))->directive = &foreign[i].directive;
        }
    }
}

static void refuse_foreign(Assembler *as, const Directive *directive, ParsedLine *line) {
    Span span = line_operation_span(as, line);
    if (directive->variant == FOLLOWS_ANOTHER && as->diag->errors > 0) {
        return;
    }
    report_error(as, span, "%.*s is another assembler's directive, and is not supported",
                 TEXT_ARG(line->operation.text));
    diag_note(as->diag, "the manual's page on the language says what to write instead");
    if (directive->role == ROLE_IF) {
        conditionals_open_failed(as, line);
    } else if (directive->role == ROLE_BODY) {
        macro_body_capture(as, span, (Texts){0});
    }
}

Name *line_label_name(Assembler *as, const ParsedLine *line) {
    return line->label.kind == WORD_NAME ? names_intern(&as->names, line->label.text) : NULL;
}

Text line_operand_text(const Assembler *as, const ParsedLine *line) {
    return lexer_code(line->rest, as->dialect->quoting);
}

bool directives_can_define_operation(Assembler *as, const Name *name, Span span) {
    if (name->macro == NULL || as->dialect->macros_can_be_redefined) {
        return true;
    }
    report_error(as, span, "'%.*s' is already a %s", TEXT_ARG(report_text(as, span)),
                 name->macro->body != NULL ? "macro" : "STRUCT");
    diag_note_at(as->diag, report_place(as, name->macro->defined), "it was first defined here");
    return false;
}

static bool check_place(Assembler *as, const Directive *directive, const ParsedLine *line) {
    bool in_struct = (directive->flags & NOT_IN_STRUCT) && as->emitter.structure != NULL;
    bool in_test = (directive->flags & NOT_IN_TEST) && as->emitter.outside_test != NO_INDEX;
    if (in_struct || in_test) {
        const char *block = in_struct ? "STRUCT" : "TEST";
        report_error(as, line_operation_span(as, line), "%s cannot stand inside a %s",
                     directive->name, block);
        diag_note_at(as->diag,
                     report_place(as, in_struct ? as->emitter.structure->defined
                                                : as->emitter.section->span),
                     "close this with END%s first", block);
    }
    return !in_struct && !in_test;
}

static bool check_name(Assembler *as, const Directive *directive, const ParsedLine *line) {
    bool missing = (directive->flags & NEEDS_NAME) && line->label.kind != WORD_NAME;
    if (missing || ((directive->flags & TAKES_NAME) && line->label.kind == WORD_NAMELESS)) {
        report_error(as, line_operation_span(as, line), "%s needs a name before it",
                     directive->name);
        return false;
    }
    return true;
}

static bool check_operands(Assembler *as, const Directive *directive, ParsedLine *line) {
    if (!(directive->flags & OWN_OPERANDS) && !line_parse_operands(as, line)) {
        return false;
    }
    uint32_t count = directive->flags & OWN_OPERANDS ? directive->fewest : line->operands.count;
    bool few = count < directive->fewest;
    if (few || count > directive->most) {
        unsigned limit = few ? directive->fewest : directive->most;
        const char *bound = directive->fewest == directive->most ? ""
                            : few                                ? "at least "
                                                                 : "at most ";
        report_error(as, line_operation_span(as, line), "%s takes %s%u operand%s, not %u",
                     directive->name, bound, limit, limit == 1 ? "" : "s", (unsigned)count);
        return false;
    }
    return true;
}

void directives_run(Assembler *as, const Directive *directive, ParsedLine *line) {
    if (check_place(as, directive, line) && check_name(as, directive, line) &&
        check_operands(as, directive, line)) {
        directive->handler(as, directive, line);
    }
}

void conditionals_skip_line(Assembler *as, DirectiveRole role, ParsedLine *line) {
    if (role == ROLE_IF) {
        bool lost = as->lines_lost;
        conditionals_open_failed(as, line);
        as->lines_lost = lost;
    } else if (role == ROLE_ELSE || role == ROLE_END_IF) {
        line->name->directive->handler(as, line->name->directive, line);
    }
}
