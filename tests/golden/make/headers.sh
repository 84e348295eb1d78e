# All the headers can be included together, so no name in them has two meanings.
(cd "$TOP" && find asm link common -name '*.h' ! -name '*_posix.h' | sort) | sed 's/.*/#include "&"/' >all.c
grep -q asm/state/assembler.h all.c
grep -q link/model/linker.h all.c
${CC:-cc} -std=c11 -Werror -fsyntax-only -I"$TOP" all.c
