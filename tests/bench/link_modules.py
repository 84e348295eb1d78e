"""link_modules.py FOLDER COUNT: writes COUNT modules of 15 GCALL and J sites and about 60 bytes."""
import pathlib
import random
import sys

folder, count = pathlib.Path(sys.argv[1]), int(sys.argv[2])
folder.mkdir()
rnd = random.Random(count)
FILLERS = ["MVI B,{}", "ADI A,{}", "LXI D,{}", "INX H", "MOV A,B", "XRI A,{}"]


def routine():
    """As in real programs, a few routines get most of the calls."""
    return f"routine{int(count * rnd.random() ** 2)}"


for number in range(count):
    name, body = f"routine{number}", []
    for site in range(15):
        target = routine() if site % 3 != 1 or site == 13 else f"step{rnd.randrange(15)}"
        operation = "J" if site % 3 == 1 else "GCALL"
        body.append((target, f"step{site}:\t{rnd.choice(FILLERS).format(rnd.randrange(256))}\n"
                             f"\t{operation}\t{target}\n"))
    externals = sorted({target for target, _ in body if target[0] == "r"} - {name})
    (folder / f"{number:04}.asm").write_text(
        f"\tPUBLIC\t{name}\n\tEXTRN\t{','.join(externals)}\n"
        + "\tVECTOR\tRESET,routine0\n" * (number == 0)
        + f"\tCSEG\n{name}:\n" + "".join(text for _, text in body) + "\tRET\n")
