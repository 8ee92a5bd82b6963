SCRIPT_TESTS += tests/asm/listing/listings.test tests/asm/listing/recovery.test \
	tests/asm/listing/damage.test tests/asm/listing/manuals.test \
	tests/asm/listing/pictures.test tests/asm/listing/published.test
FIGURE_TESTS += tests/asm/listing/published.test tests/asm/listing/manuals.test \
	tests/asm/listing/pictures.test tests/asm/listing/damage.test
EXTRA_DIST += tests/asm/listing/common.sh tests/asm/listing/damage.awk tests/asm/listing/press.sh

FUZZERS += tests/fuzz/listing
tests_fuzz_listing_SOURCES = tests/fuzz/listing.c $(ASSEMBLER_FUZZ_SOURCES)
tests_fuzz_listing_LDADD = $(ASSEMBLER_FUZZ_LIBS)
tests_fuzz_listing_LDFLAGS = $(FUZZ_LINK_FLAGS)

FUZZERS += tests/fuzz/page
tests_fuzz_page_LDADD = $(ASSEMBLER_FUZZ_LIBS) $(PNG_LIBS)
tests_fuzz_page_LDFLAGS = $(FUZZ_LINK_FLAGS)

BENCHMARKS += tests/bench/page.sh
