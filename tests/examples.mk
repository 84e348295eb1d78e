# make example: builds and runs a copy of the two-module example with its own Makefile.

EXAMPLE := $(BUILD)/example

.PHONY: example
example: all
	@rm -rf "$(EXAMPLE)" && cp -R docs/examples/calculator "$(EXAMPLE)" && rm -rf "$(EXAMPLE)/build"
	@echo 'docs/examples/calculator, copied to $(EXAMPLE):'
	@$(WITH_COMMANDS) MAKEFLAGS= $(MAKE) --no-print-directory -C "$(EXAMPLE)" run
