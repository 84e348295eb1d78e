// Names. Each is interned once, whatever its case, with everything that it can mean attached, so
// one lookup serves the lexer, the dispatch of operations and the symbol table.
#ifndef ASM_SYNTAX_NAMES_H
#define ASM_SYNTAX_NAMES_H

#include "common/base/map.h"
#include "common/isa/words.h"
#include "common/object/expr.h"

// The meanings are independent: LOW may be an operator, a macro and a symbol at once. Their types
// are in asm/state; here they are only held. The name's characters follow it in memory, so what a
// lookup reads comes last.
typedef struct Name {
    const struct Directive *directive;
    const struct Macro *macro; // at most one of these two is set
    const struct Structure *structure;
    const struct UserFunction *function;
    struct MacroLocal *local; // its meaning in the innermost expansion that has given it one
    Text text;                // as first written
    uint32_t symbol;          // the global one, or 0
    uint32_t outer_use;       // the newest scope's serial when a macro last found it outside itself
    uint16_t hidden_prefix;   // how many bytes of its key lie before `text`; see names_compose
    uint16_t mnemonic;        // a Mnemonic; MN_COUNT if it is none
    uint8_t register_name;    // a Register
    uint8_t operator_word;    // 1 + an index into the lexer's table, or 0
    bool is_public;
} Name;

// Whether the source has made the name an operation, which hides a built-in one.
static inline bool names_is_user_operation(const Name *name) {
    return name->macro != NULL || name->structure != NULL;
}

// Enters the mnemonics and registers in an empty map.
void names_start(Map *names);

Name *names_add(Map *names, Text text);

static inline Name *names_intern(Map *names, Text text) {
    Name *name = map_get(names, text);
    return name != NULL ? name : names_add(names, text);
}

// Interns the two texts joined. A '#' and what precedes it make the name unique, but are not shown.
Name *names_compose(Map *names, Arena *scratch, Text prefix, Text suffix);

// All of a name, with the part that is not shown.
static inline Text names_key(const Name *name) {
    return (Text){name->text.chars - name->hidden_prefix, name->text.length + name->hidden_prefix};
}

#endif
