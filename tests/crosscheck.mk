# make crosscheck: the comparisons with other tools that are too slow or too large for make test.

.PHONY: crosscheck crosscheck-mame
crosscheck: crosscheck-mame

crosscheck-mame: $(BUILD)/tests/crosscheck_mame
	$(call need,mame)
	@$<

$(BUILD)/tests/crosscheck_mame: $(addprefix $(BUILD)/obj/tests/crosscheck/,mame.o random_rom.o) \
        $(BUILD)/tests/libsupport.a $(LIBRARY)
	$(call say,LINK)$(LINK_TEST)
