# SPDX-License-Identifier: BSD-3-Clause
# The shipped data and the message catalogues. docs/data.md describes them.
DATA = $(addprefix $(B)/,starter.bloom starter.model audit.txt guesses.txt suggest.txt data-missing data-notices data-sources)
LANGUAGES = $(patsubst po/%.po,%,$(wildcard po/*.po))
CATALOGUES = $(LANGUAGES:%=$(B)/locale/%/LC_MESSAGES/bloompw.mo)
all: $(DATA) $(CATALOGUES)

# A release archive has them ready, and the builds for tests take them from the main one.
READY = $(if $(strip $(DATA_LISTS) $(DATA_WITHOUT)),,$(wildcard data/built))

ifneq ($(READY),)
$(DATA) $(CATALOGUES): $(B)/%: $(READY)/%
	install -D -m 644 $< $@
else
PYTHON = python3
PACKAGES = build/packages
MAKE_DATA = $(PYTHON) -B data/make.py

$(B)/data/starter.txt: $(wildcard data/*.py $(PACKAGES)/unpacked) $(wildcard data/*.txt) $(CONFIG) $(DATA_LISTS)
	@mkdir -p $(@D)
	$(MAKE_DATA) $(if $(STARTER_LISTS),,--packages $(PACKAGES)) $(DATA_WITHOUT:%=--without %) $(@D) $(DATA_LISTS)

# Probing asks a filter many questions, and at this size a tight rate costs little.
$(B)/data/starter.model: $(B)/data/starter.txt $(B)/bloompw
	rm -f $(@D)/starter.bloom
	$(B)/bloompw build --format plain --fp-rate 1e-9 -o $(@D)/starter.bloom $<
	$(MAKE_DATA) --seal $(@D)

$(DATA): $(B)/%: $(B)/data/starter.model
	install -m 644 $(<D)/$* $@

$(CATALOGUES): $(B)/locale/%/LC_MESSAGES/bloompw.mo: po/%.po
	@mkdir -p $(@D)
	msgfmt --check-format -o $@ $<
endif
