AM_CPPFLAGS = -I$(top_srcdir) -I$(top_builddir) -D_XOPEN_SOURCE=700 $(SNDFILE_CFLAGS) \
	$(PNG_CFLAGS) $(UCHARDET_CFLAGS)
AM_CFLAGS = -std=c11 $(CHECKING_CFLAGS)
AM_LDFLAGS = $(PLATFORM_LDFLAGS)
ARFLAGS = cr

# Each folder's local.mk adds to these.
bin_PROGRAMS =
noinst_PROGRAMS =
noinst_LIBRARIES =
check_PROGRAMS =
check_LIBRARIES =
dist_man_MANS = man/ksa65.7 man/ksa65-recovery.7
BUILT_SOURCES =
CLEANFILES =
MAINTAINERCLEANFILES =
EXTRA_DIST = LICENSE NEWS README.md bootstrap
UNIT_TESTS =
SCRIPT_TESTS =
FUZZERS =
BENCHMARKS =
FIGURE_TESTS =
PHONY_TARGETS =

include lib/local.mk
include asm/local.mk
include link/local.mk
include tape/local.mk
include lib/6502/local.mk
include lib/web/local.mk
include tests/local.mk

.PHONY: $(PHONY_TARGETS)
