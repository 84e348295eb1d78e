# A serial monitor for the 78C10, in a 2764 EPROM. Targets: all, run, test, prom, clean.

ASFLAGS = -Werror=all
LDFLAGS = -Werror=all -T board.ld --gc-sections
OBJECTS = build/main.o build/serial.o build/tick.o build/tests.o
LIBRARY = build/lib/print.o build/lib/hex.o

.PHONY: all run test prom clean
.DELETE_ON_ERROR:

all: build/monitor.hex

build/%.o: %.asm Makefile
	@mkdir -p $(@D)
	as7800 $(ASFLAGS) -MD -o $@ $<

build/libtext.a: $(LIBRARY)
	rm -f $@ && ar rc $@ $^

# One link writes the image, the ELF file with the tests, and the map.
build/monitor.hex: $(OBJECTS) build/libtext.a board.ld
	ld7800 $(LDFLAGS) --map build/monitor.map -o $@ -o build/monitor.elf $(OBJECTS) build/libtext.a

# To type at it yourself: sim7800 --serial-in - build/monitor.elf
run: all
	sim7800 --serial-in session.txt --max-states 400000 build/monitor.elf

test: all
	sim7800 --test build/monitor.elf

prom: all
	ld7800 $(LDFLAGS) --prom 2764 -o build/monitor.bin $(OBJECTS) build/libtext.a

clean:
	rm -rf build

-include $(OBJECTS:.o=.d) $(LIBRARY:.o=.d)
