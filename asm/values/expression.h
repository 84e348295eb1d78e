// From the parser's tree to an expression that means the same wherever it is evaluated.
#ifndef ASM_VALUES_EXPRESSION_H
#define ASM_VALUES_EXPRESSION_H

#include "asm/state/assembler.h"

// The expression lasts for this line. With `translate`, CHARSET is applied to its text. An error is
// reported, and leaves symbol 0 in its place.
const Expr *expression_build(Assembler *as, const Node *node, bool translate, TextTraits *traits);

// Whether the tree is text that no number has been added to, and CHARSET has not yet changed.
bool expression_is_text(Assembler *as, const Node *node);

#endif
