# Builds the four commands into build/bin. The other targets are in the files included at the end.

BUILD ?= build
CFLAGS ?= -O2 -g
RE2C ?= re2c
BISON ?= bison

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
GEN := $(BUILD)/gen
INCLUDES := -I. -I$(GEN)
COMPILE = $(CC) -std=c11 $(INCLUDES) $(CPPFLAGS) $(CFLAGS) -MMD -MP

FOLDERS := $(wildcard common/* asm asm/dis link link/sim)
MAINS := $(wildcard $(FOLDERS:%=%/main.c))
SOURCES := $(filter-out $(MAINS),$(sort $(wildcard $(FOLDERS:%=%/*.c))))
LEXERS := $(patsubst %.re,$(GEN)/%.c,$(wildcard $(FOLDERS:%=%/*.re)))
PARSERS := $(patsubst %.y,$(GEN)/%.c,$(wildcard $(FOLDERS:%=%/*.y)))
OBJECTS := $(SOURCES:%.c=$(BUILD)/obj/%.o) $(patsubst $(GEN)/%.c,$(BUILD)/obj/%.o,$(LEXERS) $(PARSERS))
LIBRARY := $(BUILD)/lib7800.a

FOLDER_as7800 := asm
FOLDER_ld7800 := link
FOLDER_sim7800 := link/sim
FOLDER_dis7800 := asm/dis
COMMANDS := $(foreach c,as7800 ld7800 sim7800 dis7800,$(if $(wildcard $(FOLDER_$c)/main.c),$c))
PROGRAMS := $(COMMANDS:%=$(BUILD)/bin/%$(EXE))

.PHONY: all clean
.DELETE_ON_ERROR:
.SECONDARY:
.SUFFIXES:

all: $(LIBRARY) $(PROGRAMS)

$(GEN)/%.c: %.re
	@mkdir -p $(@D)
	$(RE2C) -W --no-generation-date -o $@ $<

$(GEN)/%.c $(GEN)/%.h: %.y
	@mkdir -p $(@D)
	$(BISON) -Wall -Werror --header=$(GEN)/$*.h -o $(GEN)/$*.c $<

$(BUILD)/obj/%.o: %.c | $(PARSERS:.c=.h)
	@mkdir -p $(@D)
	$(COMPILE) $(WARNINGS) -c -o $@ $<

$(BUILD)/obj/%.o: $(GEN)/%.c | $(PARSERS:.c=.h)
	@mkdir -p $(@D)
	$(COMPILE) $(WARNINGS) -c -o $@ $<

$(LIBRARY): $(OBJECTS)
	@rm -f $@
	@$(AR) qcs $@ $^

.SECONDEXPANSION:
$(PROGRAMS): $(BUILD)/bin/%$(EXE): $(BUILD)/obj/$$(FOLDER_$$*)/main.o $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^

clean:
	rm -rf $(BUILD)

-include $(wildcard tests/*.mk)
-include $(OBJECTS:.o=.d) $(MAINS:%.c=$(BUILD)/obj/%.d)
