# Part of make crosscheck: the tools that users have read each of sim7800's reports back.

.PHONY: crosscheck-reports
crosscheck-reports: all
	$(call need,xmllint=libxml2-utils genhtml=lcov callgrind_annotate=valgrind vcd2fst=gtkwave \
	    sigrok-cli=sigrok-cli)
	@rm -rf $(BUILD)/reports && mkdir $(BUILD)/reports
	@export $(WITH_COMMANDS); cd $(BUILD)/reports && \
	    sh -e "$(CURDIR)/tests/scripts/read-reports.sh" "$(CURDIR)"
