# SPDX-License-Identifier: BSD-3-Clause
# Benchmarks. "./bootstrap bench" installs the peers; docs/benchmarks.md has the results.
.PHONY: bench bench-rate bench-scale bench-fetch bench-verdicts bench-change bench-library bench-audit

bench: $(B)/bloompw $(B)/tests/generate
	bench/speed.sh $(B)

bench-scale: $(B)/bloompw $(B)/tests/generate
	bench/scale.sh $(B)

bench-rate: $(B)/bench/rate
	$< 1e10

bench-fetch: $(B)/bloompw $(B)/tests/range-server
	bench/fetch.sh $(B)

bench-verdicts: all $(B)/bench/verdicts $(B)/bench/worst
	bench/verdicts.sh $(B) $(or $(strip $(LISTS) $(UNSEEN)),$(COMMON),$(error name the lists of passwords: LISTS='FILE...'))

bench-change: all $(B)/bench/change $(B)/tests/generate
	bench/change.sh $(B)

bench-library: all $(B)/bench/library
	$(B)/bench/library $(abspath $(B)) $(or $(LISTS),$(B)/audit.txt)

bench-audit: all
	bench/audit.py $(B) $(LISTS)

$(B)/bench/library: $(B)/bench/library.o $(call objects,$(call sources,lib)) $(B)/tool-parts.a
	$(LINK) $(ALL_TOOL_LIBS) -lzxcvbn

$(B)/bench/change: $(B)/bench/change.o $(B)/tool-parts.a
	$(LINK) $(ALL_TOOL_LIBS) -lpam

$(B)/bench/verdicts: $(B)/bench/verdicts.o $(B)/tool-parts.a
	$(LINK) $(ALL_TOOL_LIBS) -lpwquality -lpasswdqc -lzxcvbn

$(B)/bench/rate $(B)/bench/worst: %: %.o $(B)/tool-parts.a
	$(LINK) $(ALL_TOOL_LIBS)
