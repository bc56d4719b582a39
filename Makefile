# Everything is built into $(B). tests/tests.mk and bench/bench.mk hold the other targets.
B = build
.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all install uninstall dist deb pot clean distclean FORCE

all: $(B)/bloompw $(B)/pam_bloompw.so $(B)/starter.bloom $(B)/audit.txt

ifneq ($(filter-out clean distclean dist deb,$(or $(MAKECMDGOALS),all)),)
include config.mk
endif

configure: configure.ac
	autoconf --force

config.mk: configure config.mk.in
	if test -x config.status; then ./config.status --recheck && ./config.status; else ./configure; fi
	touch $@

pkgdatadir = $(datadir)/bloompw
statedir = $(localstatedir)/lib/bloompw
conffile = $(sysconfdir)/security/bloompw.conf
listsdir = $(sysconfdir)/bloompw/lists
unitdir = $(prefix)/lib/systemd/system
# pam-auth-update reads only this directory, whatever the prefix.
profiledir = /usr/share/pam-configs

WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2 -Wcast-qual -Wvla \
	-Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings -Wundef \
	-Wno-missing-field-initializers
FORTIFY = $(if $(findstring _FORTIFY_SOURCE,$(CPPFLAGS) $(CFLAGS)),,-U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=3)
DEFINES = -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64
ALL_CPPFLAGS = -Isrc -I$(B) $(DEFINES) $(FORTIFY) $(LIBRARY_CFLAGS) $(CPPFLAGS)
# Without fused multiply-add, every processor sizes a filter alike.
ALL_CFLAGS = -std=gnu11 -fPIC -fvisibility=hidden -ffp-contract=off $(HARDENING_CFLAGS) \
	$(WARNINGS) $(CFLAGS) $(EXTRA_FLAGS)
ALL_LDFLAGS = -Wl,--as-needed,-z,relro,-z,now,-z,noexecstack $(LDFLAGS)
NO_UNDEFINED = -Wl,-z,defs

sources = $(sort $(wildcard $(1:%=src/%/*.c) $(1:%=src/%/*/*.c)))
objects = $(patsubst %.c,$(B)/%.o,$(1))
CORE_SOURCES = $(filter-out src/filter/sizing.c,$(call sources,filter policy))
MODULE_SOURCES = $(CORE_SOURCES) $(call sources,pam)
LIBRARY_SOURCES = $(call sources,filter policy util lists builder site fetch doctor audit)
LINK = $(CC) $(ALL_CFLAGS) $(ALL_LDFLAGS) -o $@ $(filter %.o,$^) $(filter %.a,$^)
ALL_TOOL_LIBS = $(CORE_LIBS) $(TOOL_LIBS) -pthread -ldl -lm

# Rewritten only when a path or a flag changes, which then rebuilds everything.
$(B)/paths.h: FORCE
	@mkdir -p $(@D)
	@printf '#define %s "%s"\n' VERSION '$(VERSION)' DATA_DIR '$(pkgdatadir)' STATE_DIR '$(statedir)' \
		CONF_PATH '$(conffile)' LISTS_DIR '$(listsdir)' LOCALE_DIR '$(localedir)' SYSTEM_PAM_DIR '$(system_pamdir)' >$@.new
	@printf '#define %s %s\n' HAVE_UCHARDET $(HAVE_UCHARDET) >>$@.new
	@echo '/* $(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) $(ALL_LDFLAGS) */' >>$@.new
	@if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

$(B)/%.o: %.c $(B)/paths.h
	@mkdir -p $(@D)
	$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

-include $(wildcard $(B)/src/*/*.d $(B)/src/*/*/*.d $(B)/tests/*/*.d $(B)/bench/*.d)

$(B)/pam_bloompw.so: $(call objects,$(MODULE_SOURCES)) src/pam/exports.map
	$(LINK) -shared $(NO_UNDEFINED) -Wl,--version-script=src/pam/exports.map $(CORE_LIBS) -lpam

$(B)/tool-parts.a: $(call objects,$(LIBRARY_SOURCES))
	rm -f $@
	$(AR) rcs $@ $^

$(B)/bloompw: $(call objects,$(call sources,cli)) $(B)/tool-parts.a
	$(LINK) -pie $(ALL_TOOL_LIBS)

$(B)/zxcvbn-%.txt: $(ZXCVBN_LISTS) scripts/zxcvbn-words
	@mkdir -p $(@D)
	scripts/zxcvbn-words $< $(filter-out all,$*) >$@

# Probing asks a filter many questions, and at this size a tight rate costs little.
$(B)/starter.bloom: $(B)/bloompw config.mk $(STARTER_LISTS) $(JOHN_LIST) $(WORD_LIST) \
		$(if $(ZXCVBN_LISTS),$(B)/zxcvbn-all.txt)
	$(B)/bloompw build --fp-rate 1e-9 -o $@ $(filter-out $(B)/bloompw config.mk,$^)

# The heads of the ranked lists, taken in turns.
RANKED_LISTS = $(firstword $(STARTER_LISTS)) $(JOHN_LIST) $(if $(ZXCVBN_LISTS),$(B)/zxcvbn-passwords.txt)
$(B)/audit.txt: config.mk $(RANKED_LISTS) scripts/audit-list
	@mkdir -p $(@D)
	scripts/audit-list $(or $(strip $(RANKED_LISTS)),$(WORD_LIST)) >$@

LANGUAGES = $(patsubst po/%.po,%,$(wildcard po/*.po))
MANUALS = $(patsubst %.in,$(B)/%,$(wildcard man/*.in))
UNITS = $(B)/systemd/bloompw-fetch.service systemd/bloompw-fetch.timer
all: $(LANGUAGES:%=$(B)/locale/%/LC_MESSAGES/bloompw.mo) $(MANUALS) $(UNITS) $(B)/pam.d/bloompw.conf

$(B)/locale/%/LC_MESSAGES/bloompw.mo: po/%.po
	@mkdir -p $(@D)
	msgfmt --check-format -o $@ $<

$(B)/%: %.in $(B)/paths.h
	@mkdir -p $(@D)
	sed -e 's|@VERSION@|$(VERSION)|g; s|@bindir@|$(bindir)|g; s|@pkgdatadir@|$(pkgdatadir)|g' \
		-e 's|@statedir@|$(statedir)|g; s|@conffile@|$(conffile)|g; s|@listsdir@|$(listsdir)|g; s|@docdir@|$(docdir)|g' $< >$@

POT = po/bloompw.pot
pot:
	xgettext --from-code=UTF-8 --keyword=N_ --keyword=translate --no-location --omit-header \
		--flag=translate:1:pass-c-format -o $(POT) $(MODULE_SOURCES)

# Each installed file as MODE:SOURCE:TARGET, so that install and uninstall cannot drift apart.
into = $(foreach file,$(2),644:$(file):$(1)/$(notdir $(file)))
INSTALLED = 755:$(B)/bloompw:$(bindir)/bloompw \
	$(call into,$(pkgdatadir),$(B)/starter.bloom $(B)/audit.txt) \
	$(call into,$(pamdir),$(B)/pam_bloompw.so) \
	$(call into,$(profiledir),pam.d/bloompw pam.d/bloompw-login) \
	$(call into,$(mandir)/man5,$(filter %.5,$(MANUALS))) \
	$(call into,$(mandir)/man8,$(filter %.8,$(MANUALS))) \
	$(call into,$(unitdir),$(UNITS)) \
	$(call into,$(docdir),README $(wildcard docs/*.md)) \
	$(call into,$(docdir)/examples,$(wildcard pam.d/examples/*)) \
	$(foreach language,$(LANGUAGES),$(call into,$(localedir)/$(language)/LC_MESSAGES,\
		$(B)/locale/$(language)/LC_MESSAGES/bloompw.mo)) \
	644:completion/bloompw.bash:$(datadir)/bash-completion/completions/bloompw

install: all
	@scripts/install-files '$(DESTDIR)' $(INSTALLED)
	@test -e '$(DESTDIR)$(conffile)' || \
		scripts/install-files '$(DESTDIR)' 644:$(B)/pam.d/bloompw.conf:$(conffile)
	umask 022 && mkdir -p '$(DESTDIR)$(statedir)'
	@test -n '$(DESTDIR)' || echo 'Installed. To turn it on: pam-auth-update --enable bloompw'

# A configuration file that was edited and the administrator's own filters stay.
uninstall: $(B)/pam.d/bloompw.conf
	@test -n '$(DESTDIR)' || scripts/leave-pam-stack '$(pamdir)' '$(system_pamdir)'
	rm -f $(foreach entry,$(INSTALLED),'$(DESTDIR)$(word 3,$(subst :, ,$(entry)))')
	! cmp -s $< '$(DESTDIR)$(conffile)' || rm '$(DESTDIR)$(conffile)'
	@for directory in $(pkgdatadir) $(statedir) $(docdir)/examples $(docdir); do \
		rmdir "$(DESTDIR)$$directory" 2>/dev/null || true; done

DIST = bloompw-$(shell sed -n '/^AC_INIT/s/[^0-9.]//gp' configure.ac)
DIST_FILES = .ci .clang-format .clang-tidy COPYING Makefile README bench bootstrap completion \
	config.mk.in configure.ac configure debian docs man pam.d po scripts src systemd tests

dist: configure
	@mkdir -p $(B)
	tar -czf $(B)/$(DIST).tar.gz --sort=name --owner=0 --group=0 --numeric-owner \
		--exclude=__pycache__ --transform='s|^|$(DIST)/|' $(DIST_FILES)

# From the tarball, so that packaging leaves this tree and its configuration alone.
deb: dist
	rm -rf $(B)/deb $(B)/*.deb
	mkdir $(B)/deb
	tar -xzf $(B)/$(DIST).tar.gz -C $(B)/deb
	cd $(B)/deb/$(DIST) && env -u MAKEFLAGS -u MFLAGS -u MAKELEVEL \
		DEB_BUILD_OPTIONS="nocheck noautodbgsym $$DEB_BUILD_OPTIONS" dpkg-buildpackage -Pnocheck -b -us -uc
	cp $(B)/deb/libpam-bloompw_*.deb $(B)/

clean:
	rm -rf $(B)

distclean: clean
	rm -rf autom4te.cache config.log config.mk config.status configure~

-include tests/tests.mk bench/bench.mk
