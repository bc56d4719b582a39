# SPDX-License-Identifier: BSD-3-Clause
# Everything is built into $(B). The files that the last lines include hold the other targets.
B = build
# A build outside the source tree has its own; see outside.mk.in.
CONFIG = config.mk
.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all pot clean distclean FORCE

all: $(B)/bloompw $(B)/pam_bloompw.so

ifneq ($(filter-out clean distclean,$(or $(MAKECMDGOALS),all)),)
include $(CONFIG)
endif

configure: configure.ac
	autoconf --force

$(CONFIG): configure config.mk.in
	cd $(@D) && if test -x config.status; then ./config.status --recheck && ./config.status; else ./configure; fi
	touch $@

pkgdatadir = $(datadir)/bloompw
statedir = $(localstatedir)/lib/bloompw
conffile = $(sysconfdir)/security/bloompw.conf
listsdir = $(sysconfdir)/bloompw/lists
cracklibdir = $(libdir)/bloompw-cracklib

WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2 -Wcast-qual -Wvla \
	-Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings -Wundef
FORTIFY = $(if $(findstring _FORTIFY_SOURCE,$(CPPFLAGS) $(CFLAGS)),,-U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=3)
DEFINES = -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64
ALL_CPPFLAGS = -Isrc -Isrc/lib -I$(B) $(DEFINES) $(FORTIFY) $(LIBRARY_CFLAGS) $(CPPFLAGS)
# Without fused multiply-add, every processor sizes a filter alike.
ALL_CFLAGS = -std=gnu11 -fPIC -fvisibility=hidden -ffp-contract=off $(HARDENING_CFLAGS) \
	$(WARNINGS) $(CFLAGS) $(EXTRA_FLAGS)
ALL_LDFLAGS = -Wl,--as-needed,-z,relro,-z,now,-z,noexecstack $(LDFLAGS)
NO_UNDEFINED = -Wl,-z,defs
# Outside the system's own directories, the library's users must be told where it is.
comma = ,
RUNPATH = $(if $(filter /usr/lib% /lib%,$(libdir)),,-Wl$(comma)--enable-new-dtags$(comma)-rpath$(comma)$(libdir))

sources = $(sort $(wildcard $(1:%=src/%/*.c) $(1:%=src/%/*/*.c)))
objects = $(patsubst %.c,$(B)/%.o,$(1))
CORE_SOURCES = $(call sources,filter guess policy)
MODULE_SOURCES = $(CORE_SOURCES) $(call sources,pam)
LIBRARY_SOURCES = $(CORE_SOURCES) $(call sources,suggest lib)
LEFT_OUT = $(if $(filter curl,$(PARTS)),src/cli/nofetch.c,src/cli/fetch.c src/fetch/%)
TOOL_SOURCES = $(filter-out $(LEFT_OUT),\
	$(call sources,filter guess policy suggest util lists builder site fetch pamstack doctor audit report))
LINK = $(CC) $(ALL_CFLAGS) $(ALL_LDFLAGS) -o $@ $(filter %.o,$^) $(filter %.a,$^)
ALL_TOOL_LIBS = $(CORE_LIBS) $(TOOL_LIBS) -pthread -ldl -lm

# Rewritten only when a path or a flag changes, which then rebuilds everything.
$(B)/paths.h: FORCE
	@mkdir -p $(@D)
	@{ printf '#define %s "%s"\n' VERSION '$(VERSION)' DATA_DIR '$(pkgdatadir)' STATE_DIR '$(statedir)' \
		CONF_PATH '$(conffile)' LISTS_DIR '$(listsdir)' LOCALE_DIR '$(localedir)' SYSTEM_PAM_DIR '$(system_pamdir)' \
		REAL_CRACKLIB '$(real_cracklib)' WRAPPER_DIR '$(cracklibdir)'; \
	printf '#define %s %s\n' HAVE_UCHARDET $(if $(filter uchardet,$(PARTS)),1,0) \
		HAVE_SECCOMP $(if $(filter seccomp,$(PARTS)),1,0) HAVE_ARGON2 $(if $(filter argon2,$(PARTS)),1,0); \
	echo '/* $(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) $(ALL_LDFLAGS) */'; } >$@.$$$$; \
	if cmp -s $@.$$$$ $@; then rm $@.$$$$; else mv $@.$$$$ $@; fi

$(B)/%.o: %.c $(B)/paths.h
	@mkdir -p $(@D)
	$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

-include $(wildcard $(B)/src/*/*.d $(B)/src/*/*/*.d $(B)/tests/*/*.d $(B)/bench/*.d)

# libpam unloads the modules when a caller changes the service, while the handle still leads into ours.
$(B)/pam_bloompw.so: $(call objects,$(MODULE_SOURCES)) src/pam/exports.map
	$(LINK) -shared $(NO_UNDEFINED) -Wl,-z,nodelete,--version-script=src/pam/exports.map $(CORE_LIBS) $(PAM_LIBS)

# The report's template is part of the tool.
$(B)/page_template.c: src/report/page.html $(B)/paths.h
	{ echo '#include "report/page.h"'; echo 'const unsigned char page_template[] = {'; \
		od -An -v -tu1 $< | sed 's/[0-9][0-9]*/&,/g'; echo '0};'; } >$@
$(B)/page_template.o: $(B)/page_template.c
	$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -c -o $@ $<

$(B)/tool-parts.a: $(call objects,$(TOOL_SOURCES)) $(B)/page_template.o
	rm -f $@
	$(AR) rcs $@ $^

$(B)/bloompw: $(call objects,$(filter-out $(LEFT_OUT),$(call sources,cli))) $(B)/tool-parts.a
	$(LINK) -pie $(RUNPATH) $(ALL_TOOL_LIBS)

SONAME = libbloompw.so.1
$(B)/$(SONAME): $(call objects,$(LIBRARY_SOURCES)) src/lib/exports.map
	$(LINK) -shared $(NO_UNDEFINED) -Wl,-soname,$(SONAME),--version-script=src/lib/exports.map \
		$(CORE_LIBS) -pthread -lm

PLUGINS = $(patsubst %,$(B)/plugins/%.so,$(filter kerberos openldap,$(PARTS)))
ADAPTER_PARTS = $(call objects,src/plugins/log.c src/plugins/names.c src/policy/escape.c) $(B)/$(SONAME)
$(B)/plugins/%.so: $(B)/src/plugins/%.o $(ADAPTER_PARTS)
	@mkdir -p $(@D)
	$(LINK) -shared $(NO_UNDEFINED) $(RUNPATH) -Wl,-z,nodelete $(B)/$(SONAME) -pthread \
		$(if $(filter kerberos,$*),$(KERBEROS_LIBS))
$(B)/plugins/kerberos.so: $(call objects,src/policy/account.c src/filter/fault.c)
$(B)/bloompw-samba: $(call objects,src/plugins/samba.c src/plugins/complexity.c src/filter/text.c) $(ADAPTER_PARTS)
	$(LINK) -pie $(RUNPATH) $(B)/$(SONAME) $(CORE_LIBS)

# The linker notes a library under its soname, so an empty one lends the real cracklib's path.
WRAPPER = $(if $(filter cracklib,$(PARTS)),$(B)/plugins/libcrack.so.2)
$(B)/plugins/libcrack.so.2: $(call objects,src/plugins/cracklib.c src/plugins/caller.c src/policy/escape.c)
	@mkdir -p $(@D)
	$(CC) -shared -nostdlib -Wl,-soname,$(real_cracklib) -o $@.path -x c /dev/null
	$(LINK) -shared $(NO_UNDEFINED) -Wl,-soname,libcrack.so.2,-z,nodelete $(RUNPATH) -pthread -ldl \
		-Wl,--no-as-needed $@.path -Wl,--as-needed

MANUALS = $(patsubst %.in,$(B)/%,$(wildcard man/*.in))
all: $(B)/$(SONAME) $(B)/src/lib/bloompw.pc $(PLUGINS) $(WRAPPER) $(B)/bloompw-samba $(MANUALS) \
	$(B)/systemd/bloompw-fetch.service $(B)/systemd/bloompw.conf \
	$(B)/pam.d/bloompw.conf $(B)/selinux/bloompw.cil

$(B)/%: %.in $(B)/paths.h
	@mkdir -p $(@D)
	sed -e 's|@VERSION@|$(VERSION)|g; s|@bindir@|$(bindir)|g; s|@pkgdatadir@|$(pkgdatadir)|g' \
		-e 's|@statedir@|$(statedir)|g; s|@conffile@|$(conffile)|g; s|@listsdir@|$(listsdir)|g; s|@docdir@|$(docdir)|g' \
		-e 's|@libdir@|$(libdir)|g; s|@includedir@|$(includedir)|g; s|@cracklibdir@|$(cracklibdir)|g' \
		-e 's|@datadir@|$(datadir)|g; s|@runpath@|$(if $(RUNPATH), $(RUNPATH))|g' $< >$@

# For clangd and other editors' tools.
compile_commands.json: $(B)/paths.h FORCE
	@for file in $(filter %.c,$(C_FILES)); do \
		printf ',{"directory": "%s", "file": "%s", "command": "%s -c %s"}\n' '$(CURDIR)' $$file \
			'$(CC) $(ALL_CPPFLAGS) -Itests/support $(ALL_CFLAGS)' $$file; \
	done | sed '1s/^,/[/; $$s/$$/]/' >$@

POT = po/bloompw.pot
pot:
	xgettext --from-code=UTF-8 --keyword --keyword=N_ --keyword=translate --no-location --omit-header \
		--flag=translate:1:pass-c-format -o $(POT) $(sort $(MODULE_SOURCES) $(LIBRARY_SOURCES))

clean:
	rm -rf $(B)

distclean: clean
	rm -rf autom4te.cache compile_commands.json config.log config.mk config.status configure~

include data/data.mk packaging/install.mk packaging/dist.mk
-include tests/tests.mk bench/bench.mk
