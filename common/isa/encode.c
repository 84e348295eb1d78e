// From a mnemonic and operands to a form. Every form of the mnemonic is tried, and scores for each
// operand that it reads as a name; the first with the best score wins. So `MOV A,B` matches both
// `MOV A,r1` and, with B as a symbol, `MOV r,word`, and is the former. Nothing is built beforehand,
// since a table has only some two hundred lines.
#include "common/isa/forms.h"

// A name outweighs the right length, which only decides between two encodings of one instruction.
enum { NO_MATCH = -1, SCORE_LENGTH = 1, SCORE_NAME = 2 };

static const ClassMember *find_member(const OperandClass *operand, const Part *part, Register name,
                                      Step step) {
    for (size_t i = 0; name != REG_NONE && i < operand->member_count; i++) {
        const ClassMember *member = &operand->members[i];
        if ((member->name == name || member->also == name) && member->step == step &&
            operand_on_part(member, part)) {
            return member;
        }
    }
    return NULL;
}

// Chooses the members of `choice`, whose form has as many operands as are written.
static int match(const Part *part, const IsaOperand *operands, size_t count, FormChoice *choice) {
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
    FormChoice best = {0};
    int best_score = NO_MATCH;
    for (const Form *form = table->forms; form < table->forms + table->count; form++) {
        if (form->mnemonic != mnemonic || form_operand_count(form) != count ||
            !form_on_part(form, part)) {
            continue;
        }
        FormChoice choice = {.form = form};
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

bool isa_has_field(const Part *part, unsigned field) {
    uint32_t of_every_core = FIELD_MASK(NONE) | FIELD_MASK(BYTE) | FIELD_MASK(WORD) |
                             FIELD_MASK(LONG) | FIELD_MASK(JUMP) | FIELD_MASK(CALL) |
                             FIELD_MASK(ALIGN);
    return field < FIELD_COUNT && ((of_every_core | form_table(part)->own_fields) >> field & 1);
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
