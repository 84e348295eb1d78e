# make bench: runs each script in tests/bench, one at a time, in an empty folder of its own.

BENCHES := $(filter-out %/helpers.sh,$(wildcard tests/bench/*.sh))

.PHONY: bench
bench: all
	$(call need,hyperfine python3 z80-unknown-coff-as=binutils-z80 mame /usr/bin/time=time)
	@status=0; for script in $(filter $(if $(ONLY),%/$(ONLY).sh,%),$(BENCHES)); do \
	    echo "== $$script"; rm -rf $(BUILD)/bench; mkdir $(BUILD)/bench; \
	    (export $(WITH_COMMANDS):/usr/games TOP="$(CURDIR)"; cd $(BUILD)/bench && \
	        sh -e "$$TOP/$$script") || status=1; \
	done; exit $$status
