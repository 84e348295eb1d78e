// From a mnemonic and operands to a form. Every form of the mnemonic is tried, and scores for each
// operand that it reads as a name; the first with the best score wins. Nothing is built beforehand,
// since a table has only some two hundred lines.
#include "common/isa/forms.h"

enum { NO_MATCH = -1, SCORE_LENGTH = 1, SCORE_NAME = 2 };

static const Member *find_member(const OperandClass *operand, const Part *part, Register name,
                                 Step step) {
    for (size_t i = 0; name != REG_NONE && i < operand->member_count; i++) {
        const Member *member = &operand->members[i];
        if ((member->name == name || member->also == name) && member->step == step &&
            operand_on_part(member, part)) {
            return member;
        }
    }
    return NULL;
}

// Chooses the members of `choice`, whose form has as many operands as are written.
static int match(const Part *part, const IsaOperand *operands, size_t count, Choice *choice) {
    int score = 0;
    bool keep_long = false;
    for (size_t i = 0; i < count; i++) {
        const OperandClass *operand = form_operand(choice->form, i);
        const IsaOperand *written = &operands[i];
        keep_long |= written->keep_long;
        if (operand->kind == CLASS_VALUE) {
            if (!written->is_value) {
                return NO_MATCH;
            }
            continue;
        }
        choice->members[i] = find_member(operand, part, written->name, written->step);
        if (!choice->members[i] || (written->bracketed && operand->kind != CLASS_POINTER)) {
            return NO_MATCH;
        }
        score += SCORE_NAME;
    }
    return keep_long == choice->form->is_long ? score + SCORE_LENGTH : score;
}

bool isa_encode(const Part *part, Mnemonic mnemonic, const IsaOperand *operands, size_t count,
                IsaEncoding *encoding) {
    const FormTable *table = form_table(part);
    Choice best = {0};
    int best_score = NO_MATCH;
    for (const Form *form = table->forms; form < table->forms + table->count; form++) {
        if (form->mnemonic != mnemonic || form_operand_count(form) != count ||
            !form_on_part(form, part)) {
            continue;
        }
        Choice choice = {.form = form};
        int score = match(part, operands, count, &choice);
        if (score > best_score) {
            best = choice;
            best_score = score;
        }
    }
    if (best.form) {
        form_encode(&best, encoding);
    }
    return best.form != NULL;
}

bool isa_has(const Part *part, Mnemonic mnemonic) {
    const FormTable *table = form_table(part);
    for (const Form *form = table->forms; form < table->forms + table->count; form++) {
        if (form->mnemonic == mnemonic && form_on_part(form, part)) {
            return true;
        }
    }
    return false;
}

bool isa_is_visible(const Part *part, Register name) {
    static const uint8_t on_every_part[] = {REG_BC,  REG_DE, REG_HL, REG_SP,
                                            REG_PSW, REG_CY, REG_HC, REG_Z};
    for (size_t i = 0; i < COUNT_OF(on_every_part); i++) {
        if (on_every_part[i] == name) {
            return true;
        }
    }
    const FormTable *table = form_table(part);
    for (const Form *form = table->forms; form < table->forms + table->count; form++) {
        for (size_t i = 0; i < form_operand_count(form); i++) {
            const OperandClass *operand = form_operand(form, i);
            if (operand->kind == CLASS_REGISTER && find_member(operand, part, name, STEP_NONE)) {
                return true;
            }
        }
    }
    return false;
}

// Names the parts that take the instruction as written or, with no `operands`, in any form.
static void note_parts(Mnemonic mnemonic, const IsaOperand *operands, size_t count, Diag *diag) {
    Buffer list = {.arena = diag->arena};
    IsaEncoding unused;
    for (size_t i = 0; part_at(i); i++) {
        const Part *other = part_at(i);
        if (operands ? isa_encode(other, mnemonic, operands, count, &unused)
                     : isa_has(other, mnemonic)) {
            buffer_format(&list, "%s%s", list.length > 0 ? ", " : "", other->name);
        }
    }
    if (list.length > 0) {
        diag_note(diag, "%s%s is on the %s", operands ? "this form of " : "",
                  isa_mnemonic_name(mnemonic), buffer_terminate(&list));
    }
}

static void note_class(const OperandClass *operand, const Part *part, Diag *diag) {
    Buffer list = {.arena = diag->arena};
    operand_print_members(&list, operand, part);
    diag_note(diag, "%s is one of %s", operand->name, buffer_terminate(&list));
}

static void note_forms(const Part *part, Mnemonic mnemonic, Diag *diag) {
    const FormTable *table = form_table(part);
    Buffer list = {.arena = diag->arena};
    bool used[OP_COUNT] = {false};
    for (const Form *form = table->forms; form < table->forms + table->count; form++) {
        if (form->mnemonic == mnemonic && form_on_part(form, part)) {
            buffer_string(&list, list.length > 0 ? "; " : "");
            form_print(&list, form);
            used[form->operands[0]] = used[form->operands[1]] = true;
        }
    }
    diag_note(diag, "the %s has %s", part->name, buffer_terminate(&list));
    const Member *shown = NULL; // two classes in a row may differ only in their shift
    for (ClassId id = OP_NONE; id < OP_COUNT; id++) {
        const OperandClass *operand = &operand_classes[id];
        if (used[id] && operand->member_count > 1 && operand->members != shown) {
            note_class(operand, part, diag);
            shown = operand->members;
        }
    }
}

// The 78C05's data sheet lists these operands of MOV, but has no opcodes.
static void note_listed_operands(const IsaOperand *operands, size_t count, Diag *diag) {
    for (size_t i = 0; i < count && i < ISA_MAX_OPERANDS; i++) {
        Register name = operands[i].name;
        if (name == REG_TM1) {
            diag_note(diag, "the data sheet lists TM1, but the part has one timer register; it "
                            "seems to mean the timer's mode register, so write TMM");
        } else if (name == REG_PC && i == 0) {
            diag_note(diag, "the data sheet lists PC here, but port C of this part has only "
                            "inputs, so there is nothing to write");
        } else if ((name == REG_TM0 || name == REG_TM) && i == 1) {
            diag_note(diag, "the data sheet lists TM0 here, but no opcode that reads it is known");
        }
    }
}

void isa_explain(const Part *part, Mnemonic mnemonic, const IsaOperand *operands, size_t count,
                 Diag *diag) {
    if (!isa_has(part, mnemonic)) {
        note_parts(mnemonic, NULL, 0, diag);
        return;
    }
    if (part->core == CORE_78C05 && mnemonic == MN_MOV) {
        note_listed_operands(operands, count, diag);
    }
    note_forms(part, mnemonic, diag);
    if (count <= ISA_MAX_OPERANDS) {
        // Names are taken as names here, or `MOV B,C` would count as `MOV r,word` on every part.
        IsaOperand named[ISA_MAX_OPERANDS] = {{0}};
        for (size_t i = 0; i < count; i++) {
            named[i] = operands[i];
            named[i].is_value &= operands[i].name == REG_NONE;
        }
        note_parts(mnemonic, named, count, diag);
    }
}
