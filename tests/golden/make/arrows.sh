# The check of make lint refuses each kind of wrong include, and a call that points upward.
mkdir -p common/isa common/interp/cpu link/solver link/model link/layout link/sim link/new
printf '#include "common/base/text.h"\n#include "common/interp/chip.h"\n' >common/isa/a.c
printf '#include <string.h>\n#include <unistd.h>\n#include "asm/command.h"\n#include "b.h"\n' >link/b.c
printf '#include "link/solver/c.h"\n#include "link/layout/d.h"\n' >link/model/c.h
printf '#include "link/model/c.h"\n#include "common/flow/intent.h"\n' >link/layout/d.c
printf '#include "common/base/vec.h"\n#include "common/isa/isa.h"\n' >link/solver/e.c
printf '#include "common/interp/chip.h"\n#include "link/link.h"\n' >link/sim/f.c
printf '#include "common/interp/models/g.h"\n' >common/interp/cpu/g.c
printf '#include "common/base/vec.h"\n' >link/new/h.c
cat >all.symbols <<'END'
build/obj/link/model/c.o: memcpy U
build/obj/link/model/c.o: place U
build/obj/link/model/c.o: size T 0 10
build/obj/link/layout/d.o: place T 0 10
build/obj/link/layout/d.o: size U
END
fails 1 awk -f "$TOP/tests/scripts/arrows.awk" common/isa/a.c link/b.c link/model/c.h \
    link/layout/d.c link/solver/e.c link/sim/f.c common/interp/cpu/g.c link/new/h.c all.symbols
