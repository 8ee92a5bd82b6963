AC_PREREQ([2.69])
AC_INIT([ksa65], [0.3.0])
AC_CONFIG_SRCDIR([lib/formats/image.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_REQUIRE_AUX_FILE([tap-driver.sh])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall -Werror])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
AC_PROG_RANLIB
AC_PROG_AWK
AC_PROG_LN_S
AC_SYS_LARGEFILE

dnl Programs start in lib/platform/win32/start.c, with the stack that they would have on Linux.
AC_CHECK_DECL([_WIN32], [windows=yes; PLATFORM_LDFLAGS='-municode -Wl,--stack,8388608'])
AC_SUBST([PLATFORM_LDFLAGS])
AM_CONDITIONAL([WINDOWS], [test "$windows" = yes])

dnl A release tarball carries the generated scanner and parser, so neither tool is required.
AM_MISSING_PROG([FLEX], [flex])
AM_MISSING_PROG([BISON], [bison])

PKG_CHECK_MODULES([SNDFILE], [sndfile >= 1.1.0], [],
    [AC_MSG_ERROR([libsndfile 1.1.0 or later is needed, with its headers: $SNDFILE_PKG_ERRORS])])
PKG_CHECK_MODULES([PNG], [libpng >= 1.6])

dnl Loading the C++ library under uchardet takes as long as starting a tool does, so both are linked
dnl in where the system has them in that form.
PKG_CHECK_MODULES([UCHARDET], [uchardet])
static_uchardet='-l:libuchardet.a -l:libstdc++.a -static-libgcc'
AC_CHECK_LIB([m], [uchardet_new], [UCHARDET_LIBS=$static_uchardet], [], [$static_uchardet])
LIBS="$UCHARDET_LIBS $LIBS"
AC_SEARCH_LIBS([iconv_open], [iconv], [],
    [AC_CHECK_LIB([iconv], [libiconv_open], [], [AC_MSG_ERROR([iconv is needed])])])
AC_SEARCH_LIBS([fmin], [m])

dnl The Windows console edits lines by itself.
AS_IF([test "$windows" != yes], [AC_CHECK_HEADER([editline/readline.h], [EDIT_LIBS=-ledit],
    [AC_MSG_ERROR([libedit is needed, with its headers])])])
AC_SUBST([EDIT_LIBS])
PKG_CHECK_MODULES([CMOCKA], [cmocka], [have_cmocka=yes],
    [have_cmocka=no; AC_MSG_WARN([cmocka is missing: make check will leave out the unit tests])])
AM_CONDITIONAL([HAVE_CMOCKA], [test "$have_cmocka" = yes])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [make compiler warnings errors])])
AC_ARG_ENABLE([sanitizers], [AS_HELP_STRING([--enable-sanitizers], [build with ASan and UBSan])])
AC_ARG_ENABLE([fuzzing],
    [AS_HELP_STRING([--enable-fuzzing], [link tests/fuzz with libFuzzer (needs CC=clang)])])

CHECKING_CFLAGS="-Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes"
AS_IF([test "$enable_werror" = yes], [CHECKING_CFLAGS="$CHECKING_CFLAGS -Werror"])
AS_IF([test "$enable_fuzzing" = yes],
    [enable_sanitizers=yes; CHECKING_CFLAGS="$CHECKING_CFLAGS -fsanitize=fuzzer-no-link"])
AS_IF([test "$enable_sanitizers" = yes],
    [CHECKING_CFLAGS="$CHECKING_CFLAGS -fsanitize=address,undefined -fno-sanitize-recover=all"])
AC_SUBST([CHECKING_CFLAGS])
AC_SUBST([SANITIZED], [${enable_sanitizers:-no}])
AM_CONDITIONAL([FUZZING], [test "$enable_fuzzing" = yes])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
