// The table of directives, and the checks that come before every handler. To add a directive, give
// it a row here, and a handler in the file of its group, declared in handlers.h.
#include "asm/directives/table.h"

#include "asm/directives/handlers.h"
#include "asm/state/line.h"
#include "asm/state/report.h"
#include "asm/syntax/names.h"

// Short names for the table.
enum {
    ANY = UINT16_MAX,
    TAKES_NAME = DIRECTIVE_TAKES_NAME,
    OWN_OPERANDS = DIRECTIVE_OWN_OPERANDS,
    NO_SYMBOL = DIRECTIVE_NO_SYMBOL,
    NEVER_LABEL = DIRECTIVE_NEVER_LABEL,
    NOT_IN_STRUCT = DIRECTIVE_NOT_IN_STRUCT,
    DEFINES = TAKES_NAME | DIRECTIVE_NEEDS_NAME, // it defines the name before it
    WORDS = OWN_OPERANDS | NO_SYMBOL, // its operands are words or text, and not expressions
    PLACES = NOT_IN_STRUCT | DIRECTIVE_NOT_IN_TEST, // it changes where code goes
    FOREIGN = OWN_OPERANDS | DIRECTIVE_FOREIGN
};

// clang-format off
static const Directive directives[] = {
    // name       handler              flags                        operands  role
    {"CPU",       directive_cpu,       WORDS,                       1, 1,     NEST_NONE},
    {".8080",     directive_intel_cpu, NEVER_LABEL,                 0, 0,     NEST_NONE},
    {".8085",     directive_intel_cpu, NEVER_LABEL,                 0, 0,     NEST_NONE},
    {"ASSUME",    directive_assume,    WORDS,                       1, 1,     NEST_NONE},
    {"SYNTAX",    directive_syntax,    WORDS,                       1, 1,     NEST_NONE},
    {"RELAXED",   directive_relaxed,   WORDS,                       1, 1,     NEST_NONE},
    {"TITLE",     directive_title,     WORDS,                       0, 1,     NEST_NONE},
    {"LISTING",   directive_listing,   WORDS,                       1, 1,     NEST_NONE},
    {"PAGE",      directive_ignore,    WORDS,                       0, 2,     NEST_NONE},
    {"NAME",      directive_ignore,    WORDS,                       0, 1,     NEST_NONE},

    {"EQU",       directive_equ,       DEFINES | OWN_OPERANDS,      1, 1,     NEST_NONE},
    {"=",         directive_equ,       DEFINES | OWN_OPERANDS,      1, 1,     NEST_NONE},
    {"SET",       directive_set,       DEFINES | OWN_OPERANDS,      1, 1,     NEST_NONE},
    {"DEFL",      directive_set,       DEFINES | OWN_OPERANDS,      1, 1,     NEST_NONE},
    {":=",        directive_set,       DEFINES | OWN_OPERANDS,      1, 1,     NEST_NONE},
    {"ENUM",      directive_enum,      OWN_OPERANDS,                1, ANY,   NEST_NONE},
    {"FUNCTION",  directive_function,  DEFINES,                     2, ANY,   NEST_NONE},
    {"STRUCT",    directive_struct,    DEFINES | NOT_IN_STRUCT,     0, 0,     NEST_NONE},
    {"ENDSTRUCT", directive_endstruct, TAKES_NAME,                  0, 0,     NEST_NONE},
    {"PUBLIC",    directive_public,    OWN_OPERANDS,                1, ANY,   NEST_NONE},
    {"EXTRN",     directive_extrn,     OWN_OPERANDS,                1, ANY,   NEST_NONE},
    {"EXTERN",    directive_extrn,     OWN_OPERANDS,                1, ANY,   NEST_NONE},

    {"DB",        directive_db,        0,                           1, ANY,   NEST_NONE},
    {"DEFB",      directive_db,        0,                           1, ANY,   NEST_NONE},
    {"DEFM",      directive_db,        0,                           1, ANY,   NEST_NONE},
    {"DW",        directive_dw,        0,                           1, ANY,   NEST_NONE},
    {"DEFW",      directive_dw,        0,                           1, ANY,   NEST_NONE},
    {"DD",        directive_dd,        0,                           1, ANY,   NEST_NONE},
    {"DS",        directive_ds,        0,                           1, 2,     NEST_NONE},
    {"DEFS",      directive_ds,        0,                           1, 2,     NEST_NONE},
    {"BINCLUDE",  directive_binclude,  WORDS,                       1, 3,     NEST_NONE},
    {"INCBIN",    directive_binclude,  WORDS,                       1, 3,     NEST_NONE},
    {"CHARSET",   directive_charset,   0,                           0, 3,     NEST_NONE},

    {"ORG",       directive_org,       PLACES,                      1, 1,     NEST_NONE},
    {"ALIGN",     directive_align,     0,                           1, 2,     NEST_NONE},
    {"PHASE",     directive_phase,     PLACES,                      1, 1,     NEST_NONE},
    {"DEPHASE",   directive_dephase,   PLACES,                      0, 0,     NEST_NONE},
    {"ASEG",      directive_aseg,      PLACES,                      0, 0,     NEST_NONE},
    {"CSEG",      directive_cseg,      TAKES_NAME | WORDS | PLACES, 0, ANY,   NEST_NONE},
    {"DSEG",      directive_dseg,      TAKES_NAME | WORDS | PLACES, 0, ANY,   NEST_NONE},
    {"VECTOR",    directive_vector,    NO_SYMBOL | PLACES,          2, 2,     NEST_NONE},
    {"J",         directive_jump,      0,                           1, 1,     NEST_NONE},
    {"GJMP",      directive_jump,      0,                           1, 1,     NEST_NONE},
    {"GCALL",     directive_gcall,     0,                           1, 1,     NEST_NONE},

    {"INCLUDE",   directive_include,   WORDS,                       1, 1,     NEST_NONE},
    {"END",       directive_end,       0,                           0, 1,     NEST_NONE},
    {"IF",        directive_if,        OWN_OPERANDS,                1, 1,     NEST_IF},
    {"IFDEF",     directive_ifdef,     OWN_OPERANDS,                1, 1,     NEST_IF},
    {"IFNDEF",    directive_ifndef,    OWN_OPERANDS,                1, 1,     NEST_IF},
    {"ELSEIF",    directive_elseif,    OWN_OPERANDS,                0, 1,     NEST_ELSE},
    {"ELSE",      directive_else,      WORDS,                       0, 0,     NEST_ELSE},
    {"ENDIF",     directive_endif,     WORDS,                       0, 0,     NEST_END_IF},
    {"ENDC",      directive_endif,     WORDS,                       0, 0,     NEST_END_IF},
    {"ERROR",     directive_error,     WORDS,                       0, ANY,   NEST_NONE},
    {"WARNING",   directive_warning,   WORDS,                       0, ANY,   NEST_NONE},
    {"MESSAGE",   directive_message,   WORDS,                       0, ANY,   NEST_NONE},

    {"MACRO",     directive_macro,     TAKES_NAME | OWN_OPERANDS,   0, ANY,   NEST_BODY},
    {"REPT",      directive_rept,      OWN_OPERANDS,                1, 1,     NEST_BODY},
    {"IRP",       directive_irp,       OWN_OPERANDS,                1, ANY,   NEST_BODY},
    {"IRPC",      directive_irpc,      OWN_OPERANDS,                1, 2,     NEST_BODY},
    {"ENDM",      directive_endm,      0,                           0, 0,     NEST_END_BODY},
    {"ENDR",      directive_endm,      0,                           0, 0,     NEST_END_BODY},
    {"EXITM",     directive_exitm,     0,                           0, 0,     NEST_NONE},
    {"LOCAL",     directive_local,     WORDS,                       1, ANY,   NEST_LOCAL},

    {"ASSERT",    directive_assert,    0,                           1, 2,     NEST_NONE},
    {"TEST",      directive_test,      NO_SYMBOL | PLACES,          1, 1,     NEST_NONE},
    {"ENDTEST",   directive_endtest,   NOT_IN_STRUCT,               0, 0,     NEST_NONE},
    {"CHECK",     directive_check,     NO_SYMBOL | NOT_IN_STRUCT,   1, 2,     NEST_NONE},
    {"RAISE",     directive_raise,     NO_SYMBOL | NOT_IN_STRUCT,   1, 1,     NEST_NONE},
};
// clang-format on

// The directives of AS, M80 and Intel's assemblers that are not here. Those that open a block keep
// their role, so that its end is still matched.
static const struct {
    Directive directive;
    const char *names;
} foreign[] = {
    {{"", directive_foreign, FOREIGN, 0, ANY, NEST_IF},
     "IFB IFNB IFUSED IFNUSED IFEXIST IFNEXIST IFE IFF IFT IF1 IF2 IFIDN IFDIF COND"},
    {{"", directive_foreign, FOREIGN, 0, ANY, NEST_BODY}, "WHILE IRPN"},
    {{"", directive_foreign, FOREIGN | NEVER_LABEL, 0, ANY, NEST_NONE}, ".Z80"},
    {{"", directive_foreign_sequel, FOREIGN, 0, ANY, NEST_NONE},
     "ENDSECTION CASE ELSECASE ENDCASE ENDUNION ENDSTRUC ENDS ENDEXPECT"},
    {{"", directive_foreign, FOREIGN, 0, ANY, NEST_NONE},
     "SECTION GLOBAL FORWARD SEGMENT Z80SYNTAX SWITCH SELECT SAVE RESTORE PUSHV POPV RADIX "
     "OUTRADIX INTSYNTAX CODEPAGE NEXTENUM ENUMCONF LABEL EVAL UNION STRUC DOTTEDSTRUCTS SHIFT "
     "FATAL READ SHARED RORG PADDING BIGENDIAN REG MACEXP MACEXP_DFT MACEXP_OVR NEWPAGE PRTINIT "
     "PRTEXIT NESTMAX COMPMODE EXPECT SUPMODE PORT DQ DT DN DC COMMON ENTRY EXT SUBTTL EJECT "
     "STKLN MACLIB .LIST .XLIST .LALL .SALL .XALL .COMMENT .PRINTX .REQUEST"},
};

static void note_defining_word(Assembler *as, const char *name) {
    uint8_t first = (uint8_t)name[0];
    as->starts_defining_word[first] = true;
    if (first >= 'A' && first <= 'Z') {
        as->starts_defining_word[first - 'A' + 'a'] = true;
    }
}

void directives_start(Assembler *as) {
    Map *names = &as->names;
    note_defining_word(as, "."); // any directive may have a leading dot
    for (size_t i = 0; i < COUNT_OF(directives); i++) {
        names_intern(names, text_of(directives[i].name))->directive = &directives[i];
        if (directives[i].flags & TAKES_NAME) {
            note_defining_word(as, directives[i].name);
        }
    }
    for (size_t i = 0; i < COUNT_OF(foreign); i++) {
        for (Text rest = text_of(foreign[i].names); rest.length > 0;) {
            names_intern(names, text_next_word(&rest))->directive = &foreign[i].directive;
        }
    }
}

static bool check_place(Assembler *as, const Directive *directive, const ParsedLine *line) {
    bool in_struct = (directive->flags & NOT_IN_STRUCT) && as->emitter.structure != NULL;
    bool in_test =
        (directive->flags & DIRECTIVE_NOT_IN_TEST) && as->emitter.outside_test != NO_INDEX;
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
    bool missing = (directive->flags & DIRECTIVE_NEEDS_NAME) && line->label.kind != WORD_NAME;
    if (missing || ((directive->flags & TAKES_NAME) && line->label.kind == WORD_NAMELESS)) {
        report_error(as, line_operation_span(as, line), "%s needs a name before it",
                     directive->name);
        return false;
    }
    return true;
}

static bool check_operands(Assembler *as, const Directive *directive, ParsedLine *line) {
    if (directive->flags & OWN_OPERANDS) {
        return true;
    }
    if (!line_parse_operands(as, line)) {
        return false;
    }
    uint32_t count = line->operands.count;
    bool too_few = count < directive->fewest;
    if (!too_few && count <= directive->most) {
        return true;
    }
    unsigned limit = too_few ? directive->fewest : directive->most;
    const char *bound = "";
    if (directive->fewest != directive->most) {
        bound = too_few ? "at least " : "at most ";
    }
    report_error(as, line_operation_span(as, line), "%s takes %s%u operand%s, not %u",
                 directive->name, bound, limit, limit == 1 ? "" : "s", (unsigned)count);
    return false;
}

void directives_run(Assembler *as, const Directive *directive, ParsedLine *line) {
    if (check_place(as, directive, line) && check_name(as, directive, line) &&
        check_operands(as, directive, line)) {
        directive->handler(as, directive, line);
    }
}
