# SPDX-License-Identifier: BSD-3-Clause
Name:           bloompw
Version:        1.5.0
Release:        1%{?dist}
Summary:        Refuse common passwords: tool and data

# The code is BSD-3-Clause. Fedora lists every licence that went into a package, so the rest are
# those of the data's sources; docs/data.md says which is whose.
License:        BSD-3-Clause AND BSD-2-Clause AND MIT AND Apache-2.0 AND GPL-1.0-or-later AND GPL-2.0-or-later AND GPL-3.0-only AND GPL-3.0-or-later AND LGPL-3.0-only AND CC-BY-3.0 AND CC-BY-4.0 AND HPND-sell-variant AND LicenseRef-Fedora-Public-Domain AND LicenseRef-Project-Gutenberg
Source0:        %{name}-%{version}.tar.gz

BuildRequires:  cracklib-devel
BuildRequires:  gcc
BuildRequires:  make
BuildRequires:  krb5-devel
BuildRequires:  libarchive-devel
BuildRequires:  libargon2-devel
BuildRequires:  libcurl-devel
BuildRequires:  libxcrypt-devel
BuildRequires:  nettle-devel
BuildRequires:  openldap-devel
BuildRequires:  pam-devel
BuildRequires:  systemd-rpm-macros
BuildRequires:  libseccomp-devel
BuildRequires:  uchardet-devel
BuildRequires:  utf8proc-devel
BuildRequires:  xxhash-devel
BuildRequires:  zlib-devel

# For an rpm that lacks Fedora's macros.
%{!?_unitdir:%global _unitdir %{_prefix}/lib/systemd/system}
%{!?_tmpfilesdir:%global _tmpfilesdir %{_prefix}/lib/tmpfiles.d}
%{!?_pam_moduledir:%global _pam_moduledir %{_libdir}/security}

%if ! 0%{?fedora}%{?rhel}
%global debug_package %{nil}
%endif

# A PAM file that names a missing module, or a module without its data, lets nobody change a
# password. rpm goes on erasing after a script fails, so each package that is needed must refuse.
%global keep_while_in_use %{expand:
if [ "$1" = 0 ] && [ -e %{_pam_moduledir}/pam_bloompw.so ] &&
    grep -Rsn --exclude='*.*' --exclude='*~' '^[^#]*pam_bloompw[.]so' %{_sysconfdir}/pam.d >&2; then
    echo 'Remove these lines first, or passwd would stop working.' >&2
    exit 1
fi}

# The same for a server's plug-in, or with no name, for any of them.
%define keep_for_server() %{expand:
if [ "$1" = 0 ] && [ -x %{_bindir}/bloompw ]; then
    %{_bindir}/bloompw installer may-remove %{?1} || exit 1
fi}

%global load_policy %{expand:
%{_libexecdir}/bloompw/load-policy install %{_datadir}/selinux/packages/bloompw.cil %{_datadir}/bloompw %{_localstatedir}/lib/bloompw || :}

# The wrapper must not pass for cracklib, and it needs the real one by a path.
%global __provides_exclude_from ^%{_libdir}/bloompw-cracklib/
%global __requires_exclude ^/.*/libcrack[.]so

%global about %{expand:
It refuses a new password that is on a list, or that is a listed one in a
predictable disguise. It has no composition rules.}

%description %{about}

This package has the data, the configuration file, and the tool that builds
filters and examines the PAM stack.

%package -n pam_bloompw
Summary:        PAM module that refuses common passwords
License:        BSD-3-Clause
Requires:       %{name}%{?_isa} = %{version}-%{release}
Requires:       (%{name}-selinux = %{version}-%{release} if selinux-policy-base)

%description -n pam_bloompw %{about}

This package has the PAM module. It does not change the PAM files.

%package libs
Summary:        Library that refuses common passwords
License:        BSD-3-Clause
Requires:       %{name}%{?_isa} = %{version}-%{release}
Requires:       (%{name}-selinux = %{version}-%{release} if selinux-policy-base)

%description libs %{about}

This package has the shared library.

%package devel
Summary:        Development files for the bloompw library
License:        BSD-3-Clause
Requires:       %{name}-libs%{?_isa} = %{version}-%{release}

%description devel %{about}

This package has the header, the manual and an example for the library.

%package cracklib
Summary:        Refuse common passwords in programs that ask cracklib
License:        BSD-3-Clause
Requires:       %{name}-libs%{?_isa} = %{version}-%{release}
Requires:       cracklib%{?_isa}

%description cracklib %{about}

With this package, every program that asks cracklib about a password gets this
verdict first. It is on once it is installed.

%package krb5
Summary:        Refuse common passwords in MIT Kerberos
License:        BSD-3-Clause
Requires:       %{name}-libs%{?_isa} = %{version}-%{release}

%description krb5 %{about}

This package has the password quality plug-in for MIT Kerberos.

%package openldap
Summary:        Refuse common passwords in OpenLDAP
License:        BSD-3-Clause
Requires:       %{name}-libs%{?_isa} = %{version}-%{release}

%description openldap %{about}

This package has the check module for OpenLDAP.

%package samba
Summary:        Refuse common passwords in Samba
License:        BSD-3-Clause
Requires:       %{name}-libs%{?_isa} = %{version}-%{release}

%description samba %{about}

This package has the command that a domain controller runs.

%package selinux
Summary:        SELinux policy module for bloompw
License:        BSD-3-Clause
BuildArch:      noarch
Requires:       %{name} = %{version}-%{release}
Requires:       (policycoreutils if selinux-policy-base)

%description selinux %{about}
This package lets confined programs read the data, and lets login programs keep
their notes. On a host without SELinux it does nothing.

%prep
%autosetup

%build
%configure --disable-option-checking --with-pamdir=%{_pam_moduledir} --docdir=%{_docdir}/%{name} \
    --with-argon2 --with-curl --with-seccomp --with-uchardet \
    --with-kerberos --with-openldap --with-cracklib
%make_build

%install
%make_install unitdir=%{_unitdir} tmpfilesdir=%{_tmpfilesdir} ldapdir=%{_libdir}/openldap WRAPPER_ON=yes \
    HIDE_SHADOW=no kerberos_libdir=%{_libdir}
install -D scripts/warn-of-fault %{buildroot}%{_libexecdir}/bloompw/warn-of-fault
install -D scripts/take-inventory %{buildroot}%{_libexecdir}/bloompw/take-inventory
install -D selinux/load-policy %{buildroot}%{_libexecdir}/bloompw/load-policy
rm -r %{buildroot}%{_datadir}/pam-configs
find %{buildroot} -type f -name '*.so*' -exec chmod 755 {} +
# Fedora's own macros do these.
%if ! 0%{?fedora}%{?rhel}
find %{buildroot} -type f -perm /111 ! -path '*%{_libexecdir}/bloompw/*' -exec strip {} +
bash %{_rpmconfigdir}/brp-compress
%endif
%find_lang %{name}

%check
echo 'Willkommen2026!' | build/bloompw query -v -f build/starter.bloom
echo password | build/bloompw query -f build/starter.bloom

%post
%{_libexecdir}/bloompw/take-inventory %{_localstatedir}/lib/bloompw %{_sysconfdir}/bloompw/lists \
    %{_sysconfdir}/security/bloompw.conf || :
test ! -d /run/systemd/system || systemctl daemon-reload || :
%if %{defined systemd_preun}
%systemd_post bloompw-fetch.timer
%endif

%preun
%{keep_while_in_use}
%keep_for_server
%if %{defined systemd_preun}
%systemd_preun bloompw-fetch.timer
%endif

%preun libs
%keep_for_server

%preun krb5
%keep_for_server bloompw-krb5

%preun openldap
%keep_for_server bloompw-openldap

%preun samba
%keep_for_server bloompw-samba

# Fedora's file trigger does not watch the wrapper's directory.
%post cracklib -p /sbin/ldconfig

%postun cracklib -p /sbin/ldconfig

%post -n pam_bloompw
%{_libexecdir}/bloompw/warn-of-fault %{_bindir}/bloompw || :

%preun -n pam_bloompw
%{keep_while_in_use}

# At the end, when a policy that comes in the same transaction is there too.
%posttrans selinux
%{load_policy}

# For a policy that is installed later.
%triggerin selinux -- selinux-policy-targeted, selinux-policy-minimum, selinux-policy-mls
%{load_policy}

%preun selinux
%{keep_while_in_use}
if [ "$1" = 0 ]; then
    %{_libexecdir}/bloompw/load-policy remove %{_datadir}/bloompw %{_localstatedir}/lib/bloompw || :
fi

%files -f %{name}.lang
%license COPYING LICENSES/*
%doc %{_docdir}/%{name}
%config(noreplace) %{_sysconfdir}/security/bloompw.conf
%dir %{_sysconfdir}/security/bloompw.conf.d
%dir %{_sysconfdir}/bloompw
%dir %{_sysconfdir}/bloompw/lists
%dir %{_localstatedir}/lib/bloompw
%{_bindir}/bloompw
%dir %{_libexecdir}/bloompw
%{_libexecdir}/bloompw/take-inventory
%{_libexecdir}/bloompw/warn-of-fault
%{_datadir}/bloompw
%{_datadir}/bash-completion/completions/bloompw
%{_mandir}/man5/bloompw*.5*
%{_mandir}/man8/bloompw.8*
%{_mandir}/man8/bloompw-{add,audit,build,check,config,doctor,fetch,guesses,info,plan,query,report,suggest,update,verify}.8*
%{_unitdir}/bloompw-fetch.*
%{_tmpfilesdir}/bloompw.conf

%files -n pam_bloompw
%{_pam_moduledir}/pam_bloompw.so
%{_mandir}/man8/pam_bloompw.8*

%files libs
%license COPYING
%doc NEWS
%{_libdir}/libbloompw.so.1{,.*}

%files devel
%doc examples/check.c
%{_includedir}/bloompw.h
%{_libdir}/libbloompw.so
%{_libdir}/pkgconfig/bloompw.pc
%{_mandir}/man3/*bloompw*.3*

%files cracklib
%config(noreplace) %{_sysconfdir}/ld.so.conf.d/00-bloompw-cracklib-*.conf
%{_libdir}/bloompw-cracklib
%{_mandir}/man8/bloompw-cracklib.8*

%files krb5
%{_libdir}/krb5/plugins/pwqual/bloompw.so
%{_mandir}/man8/bloompw-krb5.8*

%files openldap
%{_libdir}/openldap/bloompw-openldap.so
%{_mandir}/man8/bloompw-openldap.8*

%files samba
%{_bindir}/bloompw-samba
%{_mandir}/man8/bloompw-samba.8*

%files selinux
%{_datadir}/selinux/packages/bloompw.cil
%{_libexecdir}/bloompw/load-policy
%{_mandir}/man8/bloompw-selinux.8*

%changelog
* Tue Dec 29 2026 The bloompw authors <maintainers@bloompw.invalid> - 1.5.0-1
- Safer defaults, a faster audit with a report, and a manual page for each command

* Fri Dec 25 2026 The bloompw authors <maintainers@bloompw.invalid> - 1.4.0-1
- Add a tmpfiles.d file, and a trigger for a policy that is installed later

* Thu Dec 24 2026 The bloompw authors <maintainers@bloompw.invalid> - 1.3.0-1
- Add the SELinux policy module

* Mon Dec 21 2026 The bloompw authors <maintainers@bloompw.invalid> - 1.2.0-1
- Add the package for cracklib's callers

* Sun Dec 20 2026 The bloompw authors <maintainers@bloompw.invalid> - 1.1.0-1
- First RPM package
