# A console program for the 8085, in Intel's syntax. Targets: all, run, test, clean.

ASFLAGS = -Werror=all
LDFLAGS = -Werror=all --rom 0-7FFH --ram 2000H-20FFH
OBJECTS = build/factor.o build/console.o

.PHONY: all run test clean
.DELETE_ON_ERROR:

all: build/factor.hex

build/%.o: %.mac Makefile
	@mkdir -p $(@D)
	as7800 $(ASFLAGS) -MD -o $@ $<

# One link writes the image, the ELF file with the tests, and the map.
build/factor.hex: $(OBJECTS)
	ld7800 $(LDFLAGS) --map build/factor.map -o $@ -o build/factor.elf $(OBJECTS)

# To type the numbers yourself, give - in place of numbers.txt.
run: all
	sim7800 --console 1 --serial-in numbers.txt build/factor.elf

test: all
	sim7800 --test --console 1 build/factor.elf

clean:
	rm -rf build

-include $(OBJECTS:.o=.d)
