# A tone generator for the 78C06. Targets: all, run, test, clean.

ASFLAGS = -Werror=all
LDFLAGS = -Werror=all --gc-sections
OBJECTS = build/tune.o build/tone.o

.PHONY: all run test clean
.DELETE_ON_ERROR:

all: build/tone.hex

build/%.o: %.asm Makefile
	@mkdir -p $(@D)
	as7800 $(ASFLAGS) -MD -o $@ $<

# One link writes the image, the ELF file with the tests, and the map.
build/tone.hex: $(OBJECTS)
	ld7800 $(LDFLAGS) --map build/tone.map -o $@ -o build/tone.elf $(OBJECTS)

# gtkwave build/tone.vcd shows the square wave on TO.
run: all
	sim7800 --until silence --clock 6000000 --vcd build/tone.vcd --json build/run.json build/tone.elf
	@sed -n 's/.*"states": *\([0-9]*\).*/The run took \1 states./p' build/run.json

test: all
	sim7800 --test build/tone.elf

clean:
	rm -rf build

-include $(OBJECTS:.o=.d)
