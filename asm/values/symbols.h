// Symbols, and the scopes in which names find them.
//
// A symbol is an index into one table. Symbol 0 stands for anything that has failed and been
// reported. A name that is used before it is defined gets its symbol at once, undefined.
#ifndef ASM_VALUES_SYMBOLS_H
#define ASM_VALUES_SYMBOLS_H

#include "asm/encode/jumps.h"
#include "asm/values/values.h"

typedef enum {
    STATE_UNDEFINED,
    STATE_PENDING,   // `expr` waits for other symbols
    STATE_RESOLVING, // and is being worked out now
    STATE_RESOLVED,  // `value` is final, though it may be one that only the linker knows
    STATE_EXTERNAL
} SymbolState;

// What each use reads comes first, so that it shares a cache line.
typedef struct {
    Value value;
    uint8_t state;
    bool is_label;
    bool is_variable; // made by SET
    bool is_alias;    // made for a use in a macro, and found to mean the symbol in `expr`
    bool is_internal; // left out of the listing and the object's names
    bool referenced;
    bool has_kept_use;
    bool is_respelled; // its definition has another letter case than `name`
    TextTraits text;
    union {
        JumpMark mark;  // of a label in absolute code
        uint32_t probe; // of a label in a test
    };
    const Expr *expr; // unless the value is a plain number or text, or a label's
    Name *name;
    Span span;      // of its definition
    Span first_use; // in an expression that was kept while the value was open, if `awaited`
    Location location;
} SymbolDefinition;

// The meaning of a name within one expansion.
typedef struct MacroLocal {
    struct MacroLocal *outer; // of the same name
    const struct MacroLocal
        *outer_label;        // the innermost of those that is, or is sure to be, a label
    struct MacroLocal *next; // in the same scope
    Name *name;
    uint32_t symbol;
    uint32_t serial;    // of its scope
    bool is_late_label; // an earlier round saw the expansion define it
} MacroLocal;

// A use of +, ++ or +++ that waits for its label.
typedef struct {
    uint32_t symbol;
    uint32_t to_go;
} ForwardNameless;

// What decides the meaning of .name, $$name and the nameless labels.
typedef struct {
    Text parent;
    uint32_t region; // the stretch that a $$name belongs to
    Indexes behind;
    VEC(ForwardNameless) ahead;
} LocalLabels;

typedef struct {
    uint32_t serial;
    MacroLocal *locals;
    uint32_t behind; // the neighbourhood's counts when it opened
    uint32_t ahead;
} MacroScope;

typedef struct {
    Name *name;
    Span span;
} PublicName;

typedef struct {
    VEC(SymbolDefinition) table;
    VEC(MacroScope) scopes;
    LocalLabels local_labels;
    LocalLabels outside_test;
    uint32_t first_in_test; // symbol
    VEC(PublicName) publics;
    MacroLocal *spare_locals;
    uint32_t scopes_made;
    uint32_t regions_made;
    uint32_t next_late_label;
    uint32_t known_late_labels; // those from earlier rounds
} SymbolTable;

// That expansion `serial` defines a label after using its name.
typedef struct {
    uint32_t serial;
    Text name;
} LateLabel;

typedef struct {
    VEC(LateLabel) late_labels;
    Map texts;          // from a name to the KnownText that it turned out to hold after it was used
    unsigned redefined; // a bit for each predefined name that the source defines after using it
} SymbolHints;

void symbols_start(Assembler *as);

// The symbol that an alias has been found to mean; any other symbol itself.
uint32_t scopes_meaning(const Assembler *as, uint32_t symbol);

// At the end of the source: points each alias straight at its meaning, past those of outer macros.
void scopes_shorten_aliases(Assembler *as);

// A name as the source spells it at `span`: an interned one may have the case of a built-in.
Text symbols_spelling(const Assembler *as, const Name *name, Span span);

// Records where a symbol is defined, and gives its name as it is spelt there.
void symbols_set_span(const Assembler *as, SymbolDefinition *definition, Span span);
Text symbols_defined_name(const Assembler *as, const SymbolDefinition *definition);

// The name that .name or $$name stands for here; any other name itself.
Name *local_labels_qualify(Assembler *as, Name *name);

// The symbol that a name means here.
uint32_t symbols_find(Assembler *as, Name *name);

// The symbol of a nameless label, `count` ahead or behind.
uint32_t local_labels_find_nameless(Assembler *as, int64_t count, Span span);

// Whether an earlier line has defined the name.
bool symbols_is_defined(Assembler *as, Name *name);

// Each returns the symbol, or 0 after an error. A label may lie `offset` bytes past $.
uint32_t symbols_define_label(Assembler *as, Name *name, Span span, uint32_t offset);
uint32_t symbols_define_value(Assembler *as, Name *name, Span span, OperandValue operand,
                              bool is_variable);
void local_labels_define_nameless(Assembler *as, char sign, Span span);

void symbols_declare_public(Assembler *as, Name *name, Span span);
void symbols_declare_external(Assembler *as, Name *name, Span span);

// Round each pass of an expansion in AS syntax.
void scopes_open(Assembler *as);
void scopes_close(Assembler *as);

// Round a test, so that the code after it continues as if it were not there.
void local_labels_enter_test(Assembler *as);
void local_labels_leave_test(Assembler *as);

#endif
