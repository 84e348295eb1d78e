"""Writes the sources of the assembler's benchmarks into the current folder.

Each *.asm that has a *.s beside it is the same 8080 program, once for as7800 and once for GNU as.
"""
import pathlib
import random

PAIRS = [("mvi a,{n}", "ld a,{n}"), ("mov b,a", "ld b,a"), ("lxi h,{l}", "ld hl,{l}"),
         ("call {l}", "call {l}"), ("jnz {l}", "jp nz,{l}"), ("ani {n}", "and {n}"),
         ("inx d", "inc de"), ("mov m,a", "ld (hl),a"), ("ret", "ret"), ("push b", "push bc")]
HEADS = ("\tcpu 8080\n\torg 0\n", "\t.org 0\n")


def write(name, text):
    pathlib.Path(name).write_text(text)


def program(instructions):
    """A label on every eighth instruction, and a comment on each."""
    rnd = random.Random(1)
    texts = [[head] for head in HEADS]
    for i in range(instructions):
        pair, n = rnd.choice(PAIRS), rnd.randrange(256)
        label = f"routine_{rnd.randrange(instructions // 8)}"
        for text, form in zip(texts, pair):
            text.append(f"routine_{i // 8}:\n" * (i % 8 == 0))
            text.append(f"\t{form.format(n=n, l=label)}\t; a comment of usual length\n")
    return ["".join(text) for text in texts]


def macro_calls(count):
    """Two parameters and two instructions, which make three bytes."""
    calls = "".join(f"\tload {'bcde'[i % 4]},{i % 256}\n" for i in range(count))
    return (HEADS[0] + "load\tmacro reg,value\n\tmvi a,value\n\tmov reg,a\n\tendm\n" + calls,
            HEADS[1] + "\t.macro load reg,value\n\tld a,\\value\n\tld \\reg,a\n\t.endm\n" + calls)


def symbols(count):
    """Each is defined from one that is half as far into the source."""
    lines = "".join(f"name_{i}\tequ name_{i // 2}+1\n" for i in range(1, count))
    return HEADS[0] + "name_0\tequ 0\n" + lines + f"\tdw name_{count - 1}\n"


def byteless_calls(count):
    """So many calls cannot each emit a byte within 64K; these keep a sum."""
    calls = "".join(f"\ttally {i % 256}\n" for i in range(count))
    return HEADS[0] + "sum\tset 0\ntally\tmacro n\nsum\tset sum+n\n\tendm\n" + calls + "\tdd sum\n"


for stem, (intel, zilog) in (("program", program(28000)), ("macros", macro_calls(20000))):
    write(f"{stem}.asm", intel)
    write(f"{stem}.s", zilog)
for suffix, share in (("full", 1), ("tenth", 10)):
    write(f"symbols-{suffix}.asm", symbols(200000 // share))
    write(f"calls-{suffix}.asm", byteless_calls(200000 // share))
    write(f"code-{suffix}.asm", program(36000 // share)[0])
