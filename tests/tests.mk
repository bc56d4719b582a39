# SPDX-License-Identifier: BSD-3-Clause
# Tests and checks. docs/development.md says what each target is for.
.PHONY: demo check check-one check-unit check-tool test-programs long servers booted debian11 debian13 distribution \
	roots harden sanitize coverage fuzz fuzzers lint cross mutants unit-programs
JOBS = 1
AGAIN = +$(MAKE) --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS))
SYSTEM_PYTHON = $(firstword $(wildcard /usr/bin/python3) python3)
# More workers than processors, since PAM pauses after each refusal.
PYTEST = PYTHONHASHSEED=0 BLOOMPW_BUILD=$(B) $(SYSTEM_PYTHON) -B -m pytest \
	-p no:cacheprovider -q -rsfE $(if $(filter-out 1,$(JOBS)),-n $(shell expr $(JOBS) + 2))

T = $(B)/tests
programs = $(patsubst %.c,$(B)/%,$(wildcard tests/$(1)/*.c))
support = $(1:%=$(T)/support/%.o)
CHECK_LIBS = $(shell $(PKG_CONFIG) --libs check) $(ALL_TOOL_LIBS)
SUITES = $(filter-out $(SKIP:%=$(T)/%),$(call programs,module) $(call programs,unit) $(call programs,library))
$(T)/%.o $(B)/bench/%.o: private ALL_CPPFLAGS += -Itests/support

$(call programs,unit): %: %.o $(call support,suite judging) $(B)/tool-parts.a
	$(LINK) $(CHECK_LIBS)
$(call programs,module): %: %.o $(call support,suite transaction) $(B)/tool-parts.a \
		$(B)/pam_bloompw.so $(T)/pam_helper.so $(T)/pam_faulty.so
	$(LINK) -rdynamic $(CHECK_LIBS) -lpam
$(call programs,library): %: %.o $(call support,suite) $(call objects,$(call sources,lib)) $(B)/tool-parts.a
	$(LINK) $(CHECK_LIBS)
$(T)/module/doctor: $(addprefix $(T)/stubs/pam_,unix.so sss.so pwquality.so)
$(T)/stubs/pam_%.so: tests/support/stub.c tests/support/stub.h $(B)/paths.h
	@mkdir -p $(@D)
	$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) $(ALL_LDFLAGS) -DNAME='"$*"' -shared -o $@ $< -lpam
$(T)/pam_helper.so: $(call support,helper)
	$(LINK) -shared -lpam
# In two steps, so that the calls of gcov's library are not wrapped.
$(T)/faulty-module.o: $(call objects,$(MODULE_SOURCES)) $(call support,faulty)
	$(CC) -r -nostdlib -o $@ $^ \
		$$(sed -n 's/^WRAP(\([a-z0-9_]*\),.*/-Wl,--wrap=\1/p' tests/support/faulty.c)
$(T)/pam_faulty.so: $(T)/faulty-module.o
	$(LINK) -shared $(CORE_LIBS) -lpam
$(T)/seeded.so: $(call support,seeded)
	$(LINK) -shared
$(T)/pam-driver: $(call support,pam-driver)
	$(LINK) -lpam
$(T)/failing-disk: $(call support,failing-disk)
	$(LINK) -lfuse3

$(T)/generate $(T)/range-server: $(T)/%: $(call support,% synthetic)
	$(LINK) -pthread -lm
READER_SOURCES = tests/format1/read-samples.c $(filter src/filter/%,$(CORE_SOURCES))
$(T)/read-samples: $(call objects,$(READER_SOURCES))
	$(LINK) $(CORE_LIBS)

test-programs: all $(SUITES) $(addprefix $(T)/,pam-driver generate range-server read-samples seeded.so)

demo: all $(T)/pam-driver
	scripts/demo $(B)

unit-programs: $(DATA) $(SUITES) $(T)/read-samples
check-unit: unit-programs
	@for suite in $(SKIP); do echo "skipped $$suite: $(SKIP_REASON)"; done
	@printf '%s\n' $(SUITES) | xargs -P $(JOBS) -I {} env {} $(B)
	tests/format1/check $(T)/read-samples
	tests/compact/check $(T)/read-samples

# make check-one SUITE=unit/verdicts [TEST=disguises]
check-one: $(DATA) $(T)/$(SUITE)
	ONLY_TEST=$(TEST) $(T)/$(SUITE) $(B)

PYTEST_ARGS = tests/system tests/tool -m 'not long'
check-tool: test-programs
	$(PYTEST) $(PYTEST_ARGS)

# Several goals test the Debian packages, which are built again only if the archive has changed.
DEBS = $(B)/deb/built
$(DEBS): $(ARCHIVE)
	$(AGAIN) -o $(ARCHIVE) deb
	touch $@

long:
	$(AGAIN) test-programs
	$(AGAIN) $(T)/failing-disk distcheck $(DEBS) rpm
	$(PYTEST) tests/packages tests/system tests/tool -m long

servers:
	$(AGAIN) test-programs $(DEBS)
	$(PYTEST) tests/servers

# The tests share a machine, so they run in one process.
BOOTED_PACKAGES = systemd-sysv udev dbus iproute2 linux-image-cloud-amd64 selinux-policy-default \
	policycoreutils-python-utils selinux-utils apparmor openssh-server openssh-client slapd ldap-utils \
	krb5-admin-server krb5-user libarchive13 libargon2-1 libcurl4 libseccomp2 libuchardet0 libutf8proc2 libxxhash0
booted: $(T)/range-server $(DEBS)
	scripts/make-root build/roots/booted bookworm $(BOOTED_PACKAGES)
	$(filter-out -n%,$(subst -n ,-n,$(PYTEST))) tests/booted

debian11 debian13: dist
	tests/other-root $(B) $@ $(ARCHIVE)

distribution: dist
	tests/as-distribution $(B) $(ARCHIVE)

# Each of these often leaves a processor idle, so they run side by side.
roots:
	$(AGAIN) --output-sync=target debian13 distribution debian11

check:
	$(AGAIN) test-programs
	$(AGAIN) check-unit
	$(AGAIN) check-tool

# clang leaves a module's sanitizer symbols to the program that loads it.
sanitized = B=$(B)/$(1) READY=$(B) CC=clang NO_UNDEFINED= FORTIFY= EXTRA_FLAGS='-O1 -fno-sanitize-recover=all $(2)'
sanitize: all
	$(AGAIN) $(call sanitized,asan,-fsanitize=address -fsanitize=undefined) check \
		PYTEST_ARGS="tests/tool -m 'not long'" SKIP=module/secrets SKIP_REASON='it would search terabytes'
	$(AGAIN) $(call sanitized,tsan,-fsanitize=thread) check-tool \
		PYTEST_ARGS="tests/tool -m 'threads and not long'" $(B)/tsan/tests/library/verdicts
	$(B)/tsan/tests/library/verdicts $(B)/tsan

coverage: all
	rm -rf $(B)/coverage
	$(AGAIN) B=$(B)/coverage READY=$(B) CC=gcc FORTIFY= EXTRA_FLAGS='-O0 --coverage -fprofile-update=atomic' \
		check-unit SKIP='unit/theory' SKIP_REASON='it is slow without optimisation'
	tests/coverage $(call objects,$(MODULE_SOURCES:%=coverage/%))

FUZZERS = $(call programs,fuzz)
FUZZ_OPTIONS = -max_total_time=600
$(T)/fuzz/verdict $(T)/unit/bans: $(call support,ban_reference)
$(FUZZERS): %: %.o $(B)/tool-parts.a
	$(LINK) -fsanitize=fuzzer $(ALL_TOOL_LIBS)
# Tracing the comparisons of these loops would take most of a run, and they hide no magic numbers.
$(B)/src/guess/%.o $(B)/src/filter/%.o $(B)/src/policy/guessing.o $(B)/src/pamstack/dispatch.o \
	$(B)/src/lists/format/typed.o $(B)/src/lists/tuned/%.o: \
	private ALL_CFLAGS += $(INNER_LOOP_FLAGS)
fuzzers: $(FUZZERS:%=%.run)
$(FUZZERS:%=%.run): %.run: %
	tests/fuzz/run $< $(FUZZ_OPTIONS)
fuzz: $(DATA)
	$(AGAIN) $(call sanitized,fuzz,-fsanitize=address -fsanitize=undefined -fsanitize=fuzzer-no-link \
		-O2 -DFUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION) INNER_LOOP_FLAGS=-fno-sanitize-coverage=trace-cmp fuzzers

harden:
	$(AGAIN) sanitize
	$(AGAIN) fuzz FUZZ_OPTIONS='-seed=1 -runs=10000 -max_total_time=20'
	$(AGAIN) coverage
	$(AGAIN) mutants ONLY=guess/

C_FILES = $(wildcard src/*/*.[ch] src/*/*/*.[ch] tests/*/*.[ch] bench/*.[ch] examples/*.c)
SHELL_FILES = bootstrap .ci/run scripts/* bench/*.sh completion/* debian/*.p[or]* debian/leave-server debian/tests/passwd \
	selinux/load-policy tests/booted/files/root/prepare packaging/distcheck tests/coverage tests/cross tests/musl tests/other-root tests/as-distribution tests/fuzz/run tests/format1/check tests/compact/check
.PHONY: every-object
every-object: $(call objects,$(filter %.c,$(C_FILES)))
# clang-tidy follows up to this many steps from each function. What the module and the plug-ins are
# made of gets its default. The tool and the tests get fewer, to keep the time down.
PRIVILEGED_SOURCES = $(call sources,filter guess policy pam lib plugins)
tidy = printf '%s\n' $(2) | xargs -P $(JOBS) -I {} clang-tidy --quiet {} -- -Xclang -analyzer-config \
	-Xclang max-nodes=$(1) -std=gnu11 -fno-caret-diagnostics -Isrc -Isrc/lib -I$(B) -Itests/support $(DEFINES) $(LIBRARY_CFLAGS)
lint: $(B)/paths.h
	clang-format --dry-run --Werror $(C_FILES)
	! grep -nE 'AUTO(_FREE|_CLOSE|\([a-z_]+\))[;,]' $(C_FILES) # each needs an initialiser
	shellcheck -x $(SHELL_FILES)
	black --quiet --check --diff --line-length 100 bench data examples tests
	mypy --strict --cache-dir=$(B)/mypy bench/*.py data/*.py examples/*.py
	tests/musl $(B) $(filter-out src/plugins/kerberos.c,$(filter src/%.c,$(C_FILES)))
	$(AGAIN) B=$(B)/strict-gcc CC=gcc EXTRA_FLAGS='-Werror -g0' every-object
	$(AGAIN) B=$(B)/strict-clang CC=clang EXTRA_FLAGS='-Werror -g0' every-object
	$(call tidy,225000,$(PRIVILEGED_SOURCES))
	$(call tidy,25000,$(filter-out $(PRIVILEGED_SOURCES),$(filter %.c,$(C_FILES))))
	@echo 'lint: clean'

# Breaks the privileged code on purpose, and fails if the tests do not notice.
mutants: all
	$(SYSTEM_PYTHON) -B tests/mutants.py $(B) $(ONLY)

cross:
	tests/cross $(B) armhf arm-linux-gnueabihf qemu-arm $(READER_SOURCES)
	tests/cross $(B) s390x s390x-linux-gnu qemu-s390x $(READER_SOURCES)
