# SPDX-License-Identifier: BSD-3-Clause
# make install and make uninstall.
.PHONY: install uninstall
unitdir = $(prefix)/lib/systemd/system
tmpfilesdir = $(prefix)/lib/tmpfiles.d
# pam-auth-update reads only this directory, whatever the prefix.
profiledir = /usr/share/pam-configs
kerberosdir = $(kerberos_libdir)/krb5/plugins/pwqual
ldapdir = $(libdir)/bloompw

# With "yes", the next run of pam-auth-update turns the check on. Only a package wants that.
PROFILE_DEFAULT = no
all: $(B)/pam.d/bloompw
$(B)/pam.d/bloompw: pam.d/bloompw
	@mkdir -p $(@D)
	sed '/^Default:/s/yes/no/' $< >$@

# With "yes", the dynamic linker is told of the cracklib wrapper. Its file must be read first.
WRAPPER_ON = no
WRAPPER_CONF = $(sysconfdir)/ld.so.conf.d/00-bloompw-cracklib-$(or $(multiarch),$(notdir $(libdir))).conf
all: $(B)/wrapper.conf
$(B)/wrapper.conf: $(B)/paths.h
	echo '$(cracklibdir)' >$@

# Where the shadow file has mode 000, as on Fedora, SELinux keeps systemd from hiding it as well.
HIDE_SHADOW = $(if $(filter 0,$(shell stat -c %a /etc/shadow 2>/dev/null)),no,yes)

# Each installed file as MODE:SOURCE:TARGET, so that install and uninstall cannot drift apart.
into = $(foreach file,$(2),644:$(file):$(1)/$(notdir $(file)))
FUNCTIONS = $(shell sed -n 's/^ *\(bloompw_.*\);/\1/p' src/lib/exports.map)
INSTALLED = 755:$(B)/bloompw:$(bindir)/bloompw \
	$(call into,$(pkgdatadir),$(DATA)) \
	$(call into,$(pamdir),$(B)/pam_bloompw.so) \
	$(call into,$(profiledir),$(if $(filter no,$(PROFILE_DEFAULT)),$(B)/)pam.d/bloompw pam.d/bloompw-login) \
	755:$(B)/$(SONAME):$(libdir)/libbloompw.so.$(VERSION) \
	link:libbloompw.so.$(VERSION):$(libdir)/$(SONAME) link:$(SONAME):$(libdir)/libbloompw.so \
	$(call into,$(includedir),src/lib/bloompw.h) \
	$(call into,$(libdir)/pkgconfig,$(B)/src/lib/bloompw.pc) \
	$(if $(filter kerberos,$(PARTS)),644:$(B)/plugins/kerberos.so:$(kerberosdir)/bloompw.so) \
	$(if $(filter openldap,$(PARTS)),644:$(B)/plugins/openldap.so:$(ldapdir)/bloompw-openldap.so) \
	$(call into,$(cracklibdir),$(WRAPPER)) \
	$(if $(and $(WRAPPER),$(filter yes,$(WRAPPER_ON))),644:$(B)/wrapper.conf:$(WRAPPER_CONF)) \
	755:$(B)/bloompw-samba:$(bindir)/bloompw-samba \
	$(foreach n,3 5 8,$(call into,$(mandir)/man$(n),$(filter %.$(n),$(MANUALS)))) \
	$(FUNCTIONS:%=link:libbloompw.3:$(mandir)/man3/%.3) \
	$(call into,$(datadir)/selinux/packages,$(B)/selinux/bloompw.cil) \
	$(call into,$(unitdir),$(B)/systemd/bloompw-fetch.service systemd/bloompw-fetch.timer) \
	$(if $(filter yes,$(HIDE_SHADOW)),$(call into,$(unitdir)/bloompw-fetch.service.d,systemd/hide-shadow.conf)) \
	$(call into,$(tmpfilesdir),$(B)/systemd/bloompw.conf) \
	$(call into,$(docdir),README NEWS SECURITY.md $(wildcard docs/*.md docs/*.png)) \
	$(call into,$(docdir)/examples,$(wildcard pam.d/examples/* examples/*)) \
	$(foreach file,$(CATALOGUES),644:$(file):$(file:$(B)/locale/%=$(localedir)/%)) \
	644:completion/bloompw.bash:$(datadir)/bash-completion/completions/bloompw
DIRECTORIES = $(statedir) $(listsdir) $(conffile).d

install: all
	@scripts/install-files '$(DESTDIR)' $(INSTALLED)
	@test -e '$(DESTDIR)$(conffile)' || \
		scripts/install-files '$(DESTDIR)' 644:$(B)/pam.d/bloompw.conf:$(conffile)
	umask 022 && mkdir -p $(DIRECTORIES:%='$(DESTDIR)%')
	@test -n '$(DESTDIR)' || PATH="$$PATH:/sbin" ldconfig || true
	@test -n '$(DESTDIR)' || selinux/load-policy install $(B)/selinux/bloompw.cil '$(pkgdatadir)' '$(statedir)'
	@test -n '$(DESTDIR)' || scripts/take-inventory '$(statedir)' '$(listsdir)' '$(conffile)'
	@test -n '$(DESTDIR)' || test ! -d /run/systemd/system || systemctl daemon-reload || true
	@test -n '$(DESTDIR)' || scripts/warn-of-fault '$(bindir)/bloompw'
	@test -n '$(DESTDIR)' || if PATH="$$PATH:/usr/sbin" command -v pam-auth-update >/dev/null; \
		then echo 'Installed. To turn it on: pam-auth-update --enable bloompw'; \
		else echo 'Installed. "bloompw doctor" shows the line that turns it on.'; fi

# A configuration file that was edited, and the administrator's own lists and filters, stay.
uninstall: $(B)/pam.d/bloompw.conf
	@test -n '$(DESTDIR)' || test ! -x '$(bindir)/bloompw' || '$(bindir)/bloompw' installer may-remove
	@test -n '$(DESTDIR)' || scripts/leave-pam-stack '$(bindir)/bloompw' '$(pamdir)' '$(system_pamdir)'
	@test -n '$(DESTDIR)' || selinux/load-policy remove '$(statedir)'
	rm -f $(foreach entry,$(INSTALLED),'$(DESTDIR)$(word 3,$(subst :, ,$(entry)))')
	rm -f '$(DESTDIR)$(WRAPPER_CONF)'
	! cmp -s $< '$(DESTDIR)$(conffile)' || rm '$(DESTDIR)$(conffile)'
	@for directory in $(DIRECTORIES) $(dir $(listsdir)) $(pkgdatadir) $(ldapdir) $(cracklibdir) $(docdir)/examples $(docdir) \
		$(unitdir)/bloompw-fetch.service.d \
		$(datadir)/selinux/packages $(datadir)/selinux; do \
		rmdir "$(DESTDIR)$$directory" 2>/dev/null || true; done
