# The checks beyond make test: layout, static analysis, sanitizers and coverage.

C_FILES := $(sort $(wildcard $(FOLDERS:%=%/*.[ch]) tests/*/*.[ch]))
HOST_C_FILES := $(filter-out $(FOREIGN),$(filter %.c,$(C_FILES)))
PRODUCT_FILES := $(wildcard $(foreach e,c h re y,$(FOLDERS:%=%/*.$e)))
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
MIN_COVERAGE := 90

.PHONY: format lint lint-tools arrows tidy strict objects sanitize coverage

format:
	$(call need,clang-format)
	@clang-format -i $(C_FILES)

lint: lint-tools
	@clang-format --dry-run -Werror $(C_FILES)
	@awk -f tests/scripts/type_names.awk $(PRODUCT_FILES)
	@$(MAKE) --no-print-directory strict arrows tidy

arrows: $(OBJECTS) $(MAIN_OBJECTS)
	@nm -APg $^ >$(BUILD)/all.symbols
	@awk -f tests/scripts/arrows.awk $(PRODUCT_FILES) $(BUILD)/all.symbols

lint-tools:
	$(call need,$(TOOLS) clang clang-format clang-tidy)

# gcc finds more with optimisation. It gets the code as it is shipped, and clang its assertions too.
strict:
	@$(MAKE) -s BUILD=$(BUILD)/strict-gcc CC=gcc CFLAGS='-O2 -Werror' objects
	@$(MAKE) -s BUILD=$(BUILD)/strict-clang CC=clang CFLAGS='-O0 -Werror' ASSERTIONS=1 objects

objects: $(OBJECTS) $(HOST_C_FILES:%.c=$(BUILD)/obj/%.o)

tidy: $(HOST_C_FILES:%.c=$(BUILD)/tidy/%.ok)

# The object stands for the file and every header that it includes.
$(BUILD)/tidy/%.ok: $(BUILD)/obj/%.o .clang-tidy
	$(call say,TIDY)clang-tidy --quiet $*.c -- -std=c11 $(INCLUDES) $(CPPFLAGS) >$@ 2>&1 || \
	    { cat $@; exit 1; }

# A sanitizer's own status would be 1, which the tests of bad input expect.
sanitize:
	@ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1 \
	    $(MAKE) -s BUILD=$(BUILD)/sanitize CFLAGS='-O1 -g $(SANITIZERS)' test

coverage:
	@[ ! -d $(BUILD)/coverage ] || find $(BUILD)/coverage -name '*.gcda' -exec rm {} +
	@$(MAKE) -s BUILD=$(BUILD)/coverage CC=gcc CFLAGS='-O0 -g --coverage' test
	@gcov --stdout $(patsubst $(BUILD)/%,$(BUILD)/coverage/%,$(OBJECTS) $(MAIN_OBJECTS)) 2>/dev/null | \
	    awk -v minimum=$(MIN_COVERAGE) -v missed=$(BUILD)/coverage/missed.txt -f tests/scripts/coverage.awk
