# Every test speaks TAP: scripts through tests/harness.sh, unit tests through cmocka.
TEST_EXTENSIONS = .test .mjs
LOG_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(top_srcdir)/build-aux/tap-driver.sh
TEST_LOG_DRIVER = $(LOG_DRIVER)
TEST_LOG_COMPILER = $(SHELL)
TOOL_ENVIRONMENT = KSA_SOURCE='$(abs_top_srcdir)' KSA_BUILD='$(abs_top_builddir)' \
	KSA_SANITIZED=$(SANITIZED)
AM_TESTS_ENVIRONMENT = export $(TOOL_ENVIRONMENT) CMOCKA_MESSAGE_OUTPUT=TAP;

UNIT_LIBS = lib/libksa.a $(CMOCKA_LIBS)
TESTS = $(SCRIPT_TESTS)
if HAVE_CMOCKA
AM_CPPFLAGS += $(CMOCKA_CFLAGS)
check_PROGRAMS += $(UNIT_TESTS)
TESTS += $(UNIT_TESTS)
endif
EXTRA_DIST += $(SCRIPT_TESTS) $(BENCHMARKS) tests/bench/common.sh tests/harness.sh \
	tests/front.h tests/unit.h

include tests/lib/local.mk
include tests/asm/local.mk
include tests/link/local.mk
include tests/tape/local.mk
include tests/fuzz/local.mk

PHONY_TARGETS += bench
bench: all
	@for script in $(BENCHMARKS); do \
		$(TOOL_ENVIRONMENT) $(SHELL) $(top_srcdir)/$$script || exit; \
	done

# The tests that measure what the manual quotes, with more seeds than `make check` has time for.
PHONY_TARGETS += figures
figures: all
	@for script in $(FIGURE_TESTS); do \
		$(TOOL_ENVIRONMENT) KSA_SEEDS=100 $(SHELL) $(top_srcdir)/$$script; \
	done | $(AWK) '!/^(ok|1\.\.)/ || /# SKIP/; /^not ok/ { failed = 1 } END { exit failed }'

EXTRA_DIST += tests/installed.sh
installcheck-local:
	$(SHELL) $(top_srcdir)/tests/installed.sh '$(DESTDIR)$(bindir)' '$(DESTDIR)$(examplesdir)'

# A release must build without either.
AM_DISTCHECK_CONFIGURE_FLAGS = FLEX=false BISON=false
