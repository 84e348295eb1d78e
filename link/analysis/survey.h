// What all of a program's instructions show, whether or not a question leads to them.
#ifndef LINK_ANALYSIS_SURVEY_H
#define LINK_ANALYSIS_SURVEY_H

#include "link/analysis/code_view.h"

// Sets CODE_WRITTEN and `byte_count`, and adds to `work_pages`, once the rest of the view is there.
void survey_complete_view(Arena *arena, CodeView *view);

#endif
