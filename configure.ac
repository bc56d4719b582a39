AC_INIT([bloompw], [1.0.0])
AC_CONFIG_SRCDIR([src/pam/password.c])

# A PAM module is part of the system, so the defaults are the system's directories.
AC_PREFIX_DEFAULT([/usr])
AS_IF([test "$sysconfdir" = '${prefix}/etc'], [sysconfdir=/etc])
AS_IF([test "$localstatedir" = '${prefix}/var'], [localstatedir=/var])

AC_PROG_CC
AC_CHECK_TOOL([PKG_CONFIG], [pkg-config])
AC_CHECK_PROG([MSGFMT], [msgfmt], [msgfmt])
AS_IF([test -z "$PKG_CONFIG" || test -z "$MSGFMT"],
      [AC_MSG_ERROR([pkg-config and gettext are needed; ./bootstrap installs them])])

# BLOOMPW_LIBRARIES(VARIABLE, pkg-config names)
AC_DEFUN([BLOOMPW_LIBRARIES], [
  AC_MSG_CHECKING([for $2])
  AS_IF([$PKG_CONFIG --print-errors --exists "$2"], [AC_MSG_RESULT([yes])],
        [AC_MSG_ERROR([a library is missing; ./bootstrap installs or names what is needed])])
  LIBRARY_CFLAGS="$LIBRARY_CFLAGS $($PKG_CONFIG --cflags "$2")"
  AC_SUBST([$1], ["$($PKG_CONFIG --libs "$2")"])
])
BLOOMPW_LIBRARIES([CORE_LIBS], [nettle libutf8proc libxxhash >= 0.8.0])
BLOOMPW_LIBRARIES([TOOL_LIBS], [libarchive zlib uchardet libcurl >= 7.84.0 libxcrypt])
AC_SUBST([LIBRARY_CFLAGS])
AC_CHECK_LIB([pam], [pam_start_confdir], [:],
             [AC_MSG_ERROR([the headers of Linux-PAM 1.4.0 or later are needed])])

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
for system_pamdir in "/lib/$multiarch/security" /usr/lib64/security /lib64/security \
    /usr/lib/security /lib/security; do
  test -f "$system_pamdir/pam_permit.so" && break
done
system_pamdir=$(echo "$system_pamdir" | tr -s /)
AC_MSG_RESULT([$system_pamdir])
AC_SUBST([system_pamdir])
AC_ARG_WITH([pamdir],
  [AS_HELP_STRING([--with-pamdir=DIR], [install the module here @<:@where libpam looks@:>@])],
  [pamdir=$withval], [pamdir=$system_pamdir])
AC_SUBST([pamdir])

# BLOOMPW_LIST(VARIABLE, option, default, what)
AC_DEFUN([BLOOMPW_LIST], [
  AC_ARG_WITH([$2], [AS_HELP_STRING([--with-$2=FILE], [$4])], [$1=$withval], [$1=$3])
  AS_IF([test "$$1" = no || test -n "$STARTER_LISTS"], [$1=])
  AS_IF([test -n "$$1" && ! test -r "$$1"],
        [AC_MSG_ERROR([$$1 is missing: run ./bootstrap, or use --with-$2, --without-$2 or --with-starter-lists])])
  AC_SUBST([$1])
])
AC_ARG_WITH([starter-lists],
  [AS_HELP_STRING([--with-starter-lists='FILE...'],
    [make the starter filter of these lists alone; audit's default is the head of the first])],
  [STARTER_LISTS=$withval])
for list in $STARTER_LISTS; do
  AS_IF([test -r "$list"], [], [AC_MSG_ERROR([cannot read $list])])
done
AC_SUBST([STARTER_LISTS])
BLOOMPW_LIST([JOHN_LIST], [john-list], [/usr/share/john/password.lst], [John the Ripper's password.lst])
BLOOMPW_LIST([ZXCVBN_LISTS], [zxcvbn-lists],
  [/usr/lib/python3/dist-packages/zxcvbn/frequency_lists.py], [zxcvbn's frequency_lists.py])
BLOOMPW_LIST([WORD_LIST], [word-list], [/usr/share/dict/american-english], [a dictionary])

AC_CONFIG_FILES([config.mk])
AC_OUTPUT
