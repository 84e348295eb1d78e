# A table-driven calculator for the 7801. Targets: all, run, test, clean.

ASFLAGS = -Werror=all
LDFLAGS = -Werror=all --gc-sections
OBJECTS = build/machine.o build/print.o

.PHONY: all run test clean
.DELETE_ON_ERROR:

all: build/calculator.hex

build/%.o: %.asm Makefile
	@mkdir -p $(@D)
	as7800 $(ASFLAGS) -MD -o $@ $<

# One link writes the image, the ELF file with the tests, and the map.
build/calculator.hex: $(OBJECTS)
	ld7800 $(LDFLAGS) --map build/calculator.map -o $@ -o build/calculator.elf $(OBJECTS)

run: all
	sim7800 --json build/run.json build/calculator.elf
	@sed -n 's/.*"states": *\([0-9]*\).*/The run took \1 states./p' build/run.json
	@grep 'bytes saved' build/calculator.map

test: all
	sim7800 --test build/calculator.elf

clean:
	rm -rf build

-include $(OBJECTS:.o=.d)
