// The handlers of the directives, by the file that holds them.
//
// Before a handler is called, its line has been checked against its row in table.c. Unless the row
// says DIRECTIVE_OWN_OPERANDS, the operands have also been parsed and counted. If it does, the
// handler reads the rest of the line as text, and the row's counts serve only to tell a label from
// an operation.
#ifndef ASM_DIRECTIVES_HANDLERS_H
#define ASM_DIRECTIVES_HANDLERS_H

#include "asm/state/directive.h"

// addresses.c
DirectiveHandler directive_org, directive_bank, directive_align, directive_phase, directive_dephase;

// annotations.c
DirectiveHandler directive_loops, directive_targets, directive_nests;

// charset.c
DirectiveHandler directive_charset;

// checks.c
DirectiveHandler directive_assert, directive_test, directive_endtest, directive_check;

// conditions/conditionals.c
DirectiveHandler directive_if, directive_ife, directive_ifdef, directive_ifndef, directive_if1,
    directive_if2, directive_elseif, directive_else, directive_endif;

// conditions/switches.c
DirectiveHandler directive_switch, directive_case, directive_elsecase, directive_endcase;

// conditions/text_conditions.c
DirectiveHandler directive_ifb, directive_ifnb, directive_ifidn, directive_ifdif;

// data.c
DirectiveHandler directive_db, directive_dc, directive_dw, directive_dd, directive_ds;

// definitions.c
DirectiveHandler directive_equ, directive_label, directive_set, directive_port, directive_enum,
    directive_function, directive_public, directive_extrn;

// files.c
DirectiveHandler directive_include, directive_maclib, directive_comment, directive_binclude,
    directive_end;

// foreign.c
DirectiveHandler directive_foreign, directive_foreign_sequel;

// macros.c
DirectiveHandler directive_macro, directive_endm, directive_exitm, directive_local;

// messages.c
DirectiveHandler directive_error, directive_fatal, directive_warning, directive_message;

// repeats.c
DirectiveHandler directive_rept, directive_irp, directive_irpc, directive_while;

// section_scopes.c
DirectiveHandler directive_section, directive_endsection, directive_global, directive_forward;

// segments.c
DirectiveHandler directive_aseg, directive_cseg, directive_dseg;

// settings.c
DirectiveHandler directive_cpu, directive_intel_cpu, directive_assume, directive_syntax,
    directive_relaxed, directive_radix, directive_outradix, directive_save, directive_restore,
    directive_title, directive_listing, directive_list, directive_xlist, directive_ignore;

// stimuli.c
DirectiveHandler directive_raise, directive_drive, directive_receive, directive_reply,
    directive_run, directive_mark;

// structures.c
DirectiveHandler directive_struct, directive_endstruct;

// symbol_stacks.c
DirectiveHandler directive_pushv, directive_popv;

// transfers.c
DirectiveHandler directive_vector, directive_jump, directive_gcall;

#endif
