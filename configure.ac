dnl SPDX-License-Identifier: BSD-3-Clause
AC_INIT([bloompw], [1.5.0])
AC_CONFIG_SRCDIR([src/pam/password.c])

# A PAM module is part of the system, so the defaults are the system's directories.
AC_PREFIX_DEFAULT([/usr])
AS_IF([test "$sysconfdir" = '${prefix}/etc'], [sysconfdir=/etc])
AS_IF([test "$localstatedir" = '${prefix}/var'], [localstatedir=/var])

AC_PROG_CC
AC_CHECK_TOOL([PKG_CONFIG], [pkg-config])

# BLOOMPW_LIBRARY(VARIABLE, pkg-config name, flags without pkg-config, header, expression,
#                 IF-ABSENT)
AC_DEFUN([BLOOMPW_LIBRARY], [
  AC_MSG_CHECKING([for $2])
  cflags= libs="$3" saved_CPPFLAGS=$CPPFLAGS saved_LIBS=$LIBS
  AS_IF([test -n "$PKG_CONFIG" && $PKG_CONFIG --exists $2],
        [cflags=$($PKG_CONFIG --cflags $2) libs=$($PKG_CONFIG --libs $2)])
  CPPFLAGS="$CPPFLAGS -D_GNU_SOURCE $cflags" LIBS="$libs $LIBS"
  AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <stddef.h>
#include <$4>]], [[return !($5);]])], [found=yes], [found=no])
  CPPFLAGS=$saved_CPPFLAGS LIBS=$saved_LIBS
  AC_MSG_RESULT([$found])
  AS_IF([test $found = yes], [LIBRARY_CFLAGS="$LIBRARY_CFLAGS $cflags" $1="$$1 $libs"], [
    m4_default([$6], [AC_MSG_ERROR([$2 is missing or too old; ./bootstrap installs or names what is needed])])])
  AC_SUBST([$1])
])
BLOOMPW_LIBRARY([PAM_LIBS], [pam], [-lpam], [security/pam_ext.h], [pam_get_authtok_verify(0, 0, 0)])
BLOOMPW_LIBRARY([CORE_LIBS], [nettle], [-lnettle], [nettle/md4.h], [md4_init(0), 1])
BLOOMPW_LIBRARY([CORE_LIBS], [libutf8proc], [-lutf8proc], [utf8proc.h], [utf8proc_version()])
BLOOMPW_LIBRARY([CORE_LIBS], [libxxhash], [-lxxhash], [xxhash.h],
                [sizeof(char[XXH_VERSION_NUMBER >= 800 ? 1 : -1]) + XXH3_64bits(0, 0)])
saved_LIBS=$LIBS LIBS="$CORE_LIBS $LIBS"
AC_CHECK_FUNC([XXH3_64bits_withSeed_dispatch], [AC_CHECK_HEADER([xxh_x86dispatch.h],
  [LIBRARY_CFLAGS="$LIBRARY_CFLAGS -DHAVE_XXHASH_DISPATCH"])])
LIBS=$saved_LIBS
BLOOMPW_LIBRARY([TOOL_LIBS], [libarchive], [-larchive], [archive.h], [archive_read_new()])
BLOOMPW_LIBRARY([TOOL_LIBS], [zlib], [-lz], [zlib.h], [zlibVersion()])
BLOOMPW_LIBRARY([TOOL_LIBS], [libxcrypt], [-lcrypt], [crypt.h], [crypt_rn("", "", 0, 0)])
AC_SUBST([LIBRARY_CFLAGS])

# BLOOMPW_PART(name, what it gives, then as BLOOMPW_LIBRARY)
AC_DEFUN([BLOOMPW_PART], [
  AC_ARG_WITH([$1], [AS_HELP_STRING([--without-$1], [leave out $2])])
  found=no
  AS_IF([test "$with_$1" != no], [BLOOMPW_LIBRARY([$3], [$4], [$5], [$6], [$7], [:])])
  AS_IF([test $found = yes], [PARTS="$PARTS $1"],
        [test "$with_$1" = yes], [AC_MSG_ERROR([--with-$1 needs $6 and its library])],
        [LEFT_OUT_PARTS="$LEFT_OUT_PARTS $1" left_out="$left_out
  $2, which needs $6"])
])
BLOOMPW_PART([curl], [the fetch command], [TOOL_LIBS], [libcurl], [-lcurl], [curl/curl.h],
             [CURLINFO_SIZE_DOWNLOAD_T && curl_version()])
BLOOMPW_PART([uchardet], [the detection of legacy encodings], [TOOL_LIBS], [uchardet], [-luchardet],
             [uchardet/uchardet.h], [uchardet_new()])
BLOOMPW_PART([seccomp], [the filter on system calls while lists are read], [TOOL_LIBS], [libseccomp],
             [-lseccomp], [seccomp.h], [seccomp_init(0)])
BLOOMPW_PART([argon2], [the audit of Argon2 hashes], [TOOL_LIBS], [libargon2], [-largon2], [argon2.h],
             [argon2_verify(0, 0, 0, Argon2_id)])
BLOOMPW_PART([kerberos], [the Kerberos plug-in], [KERBEROS_LIBS], [krb5], [-lkrb5], [kadm5/admin.h],
             [krb5_init_context(0)])
BLOOMPW_PART([openldap], [the OpenLDAP plug-in], [LDAP_LIBS], [lber], [], [ldap.h], [LDAP_OTHER])
BLOOMPW_PART([cracklib], [the wrapper for cracklib's callers], [CRACKLIB_LIBS], [cracklib], [-lcrack],
             [crack.h], [FascistCheckUser(0, 0, 0, 0)])
AC_SUBST([PARTS])
AC_SUBST([LEFT_OUT_PARTS])

# Each hardening flag is used where the compiler and the processor have it.
saved_CFLAGS=$CFLAGS
for flag in -fstack-protector-strong -fstack-clash-protection -fcf-protection \
    -mbranch-protection=standard; do
  CFLAGS="$saved_CFLAGS -Werror $flag"
  AC_COMPILE_IFELSE([AC_LANG_PROGRAM()], [HARDENING_CFLAGS="$HARDENING_CFLAGS $flag"])
done
CFLAGS=$saved_CFLAGS
AC_SUBST([HARDENING_CFLAGS])

AC_MSG_CHECKING([where libpam looks for modules])
multiarch=$($CC -print-multiarch 2>/dev/null)
# The linker takes only a module of the ELF class that is being built.
system_pamdir=${multiarch:+/lib/$multiarch/security}
for directory in $system_pamdir /usr/lib64/security /lib64/security /usr/lib/security /lib/security; do
  AS_IF([test -f "$directory/pam_permit.so" &&
         $CC $CFLAGS $LDFLAGS -shared -nostdlib -o conftest.so "$directory/pam_permit.so" 2>&AS_MESSAGE_LOG_FD],
        [system_pamdir=$directory; break])
done
rm -f conftest.so
AS_IF([test -z "$system_pamdir"], [system_pamdir='${libdir}/security'])
AC_MSG_RESULT([$system_pamdir])
AC_SUBST([system_pamdir])
AC_ARG_WITH([pamdir],
  [AS_HELP_STRING([--with-pamdir=DIR], [install the module here @<:@where libpam looks@:>@])],
  [pamdir=$withval], [pamdir=$system_pamdir])
AC_SUBST([pamdir])

# Kerberos looks for plug-ins beside its library, and the wrapper names the real cracklib by its path.
directory_of_library() {
  file=$($CC -print-file-name="$1")
  test -f "$file" && (cd -P "${file%/*}" && pwd) || echo '${libdir}'
}
AC_SUBST([kerberos_libdir], [$(directory_of_library libkrb5.so.3)])
AC_SUBST([real_cracklib], [$(directory_of_library libcrack.so.2)/libcrack.so.2])
AC_SUBST([multiarch])

# BLOOMPW_LIST(option, the package that it takes the place of, what)
AC_DEFUN([BLOOMPW_LIST], [
  AC_ARG_WITH([$1], [AS_HELP_STRING([--with-$1=FILE], [$3, in place of that in $2])], [
    AS_IF([test "$withval" != yes], [DATA_WITHOUT="$DATA_WITHOUT $2"])
    AS_CASE([$withval], [yes | no], [], [DATA_LISTS="$DATA_LISTS $withval"])])
])
BLOOMPW_LIST([john-list], [john-data], [John the Ripper's password.lst])
BLOOMPW_LIST([zxcvbn-lists], [libdata-password-zxcvbn-perl], [zxcvbn's frequency_lists.py])
BLOOMPW_LIST([word-list], [wamerican], [a dictionary])
AC_ARG_WITH([starter-lists],
  [AS_HELP_STRING([--with-starter-lists='FILE...'],
    [make the shipped data of these lists alone; audit's default is the head of the first])],
  [STARTER_LISTS=$withval DATA_LISTS=$withval])
for list in $DATA_LISTS; do
  AS_IF([test -r "$list"], [], [AC_MSG_ERROR([cannot read $list])])
done
AC_SUBST([STARTER_LISTS])
AC_SUBST([DATA_LISTS])
AC_SUBST([DATA_WITHOUT])

AC_CONFIG_FILES([config.mk])
AS_IF([test "$srcdir" != .], [AC_CONFIG_FILES([Makefile:outside.mk.in])])
AC_OUTPUT
AS_IF([test -n "$left_out"], [AC_MSG_NOTICE([left out of this build:$left_out])])
