// Operands that are text rather than expressions: the arguments of macros, and lists of names.
#ifndef ASM_SOURCE_ARGUMENTS_H
#define ASM_SOURCE_ARGUMENTS_H

#include "asm/source/macro_body.h"

// The arguments from `cursor` to the comment. In Intel syntax a ';' within <...> starts none.
Text arguments_text(const char *cursor, Syntax syntax);

// Splits part of the current line at the commas outside quotes and brackets. The parts have no
// blanks round them; the list lasts for this line. Returns false after reporting an open quote.
bool arguments_split(Assembler *as, Text text, Syntax syntax, Texts *parts);

// What a part stands for as a macro's argument: in AS syntax it is put in upper case outside
// quotes; in Intel's, <...> loses its brackets and %... becomes its value.
Text arguments_value(Assembler *as, Text part, Syntax syntax);

// Splits `name=value`. Returns false if the part has another form.
bool arguments_assignment(Text part, Text *name, Text *value);

// Reports a part that is not a name.
bool arguments_check_name(Assembler *as, Text part, const char *needed_by);

// The part without its quotes, if it has them. Backslashes stay as they are.
Text arguments_unquoted(Text part);

#endif
