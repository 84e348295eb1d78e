# The check that make lint applies to includes refuses each kind of wrong one.
mkdir -p common/isa link
printf '#include "common/base/text.h"\n#include "common/interp/chip.h"\n' >common/isa/a.c
printf '#include <string.h>\n#include <unistd.h>\n#include "asm/assemble.h"\n#include "b.h"\n' >link/b.c
fails 1 awk -f "$TOP/tests/scripts/arrows.awk" common/isa/a.c link/b.c
