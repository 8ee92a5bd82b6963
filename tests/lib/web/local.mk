# These need the page and a browser, so `make check` leaves them out.
WEB_TESTS = tests/lib/web/write.mjs tests/lib/web/load.mjs tests/lib/web/rescue.mjs \
	tests/lib/web/listing.mjs tests/lib/web/frame.mjs
MJS_LOG_DRIVER = $(LOG_DRIVER)
MJS_LOG_COMPILER = node
EXTRA_DIST += $(WEB_TESTS) tests/lib/web/browser.mjs tests/bench/web.mjs

PHONY_TARGETS += check-web bench-web
check-web: web
	@$(MAKE) $(AM_MAKEFLAGS) check TESTS='$(WEB_TESTS)'

bench-web: web
	@$(TOOL_ENVIRONMENT) node $(top_srcdir)/tests/bench/web.mjs

FUZZERS += tests/fuzz/identify
tests_fuzz_identify_SOURCES = tests/fuzz/identify.c lib/web/engine/identify.c
tests_fuzz_identify_LDADD = $(TAPE_LIBS) $(FUZZ_LIBS) $(SNDFILE_LIBS) $(PNG_LIBS)
tests_fuzz_identify_LDFLAGS = $(FUZZ_LINK_FLAGS)
