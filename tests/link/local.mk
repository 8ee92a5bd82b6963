FUZZERS += tests/fuzz/board tests/fuzz/ld65 tests/fuzz/library tests/fuzz/object tests/fuzz/png
LINKER_FUZZ_SOURCES = tests/fuzz/linking.c tests/fuzz/linking.h
LINKER_FUZZ_LIBS = link/liblink.a $(FUZZ_LIBS) $(PNG_LIBS)
tests_fuzz_board_SOURCES = tests/fuzz/board.c $(LINKER_FUZZ_SOURCES)
tests_fuzz_board_LDADD = $(LINKER_FUZZ_LIBS)
tests_fuzz_board_LDFLAGS = $(FUZZ_LINK_FLAGS)
tests_fuzz_ld65_SOURCES = tests/fuzz/ld65.c $(LINKER_FUZZ_SOURCES)
tests_fuzz_ld65_LDADD = link/liblink.a asm/libasm.a $(FUZZ_LIBS) $(PNG_LIBS)
tests_fuzz_ld65_LDFLAGS = $(FUZZ_LINK_FLAGS)
tests_fuzz_library_SOURCES = tests/fuzz/library.c $(LINKER_FUZZ_SOURCES)
tests_fuzz_library_LDADD = $(LINKER_FUZZ_LIBS)
tests_fuzz_library_LDFLAGS = $(FUZZ_LINK_FLAGS)
tests_fuzz_object_SOURCES = tests/fuzz/object.c $(LINKER_FUZZ_SOURCES)
tests_fuzz_object_LDADD = $(LINKER_FUZZ_LIBS)
tests_fuzz_object_LDFLAGS = $(FUZZ_LINK_FLAGS)
tests_fuzz_png_SOURCES = tests/fuzz/png.c $(LINKER_FUZZ_SOURCES)
tests_fuzz_png_LDADD = $(LINKER_FUZZ_LIBS)
tests_fuzz_png_LDFLAGS = $(FUZZ_LINK_FLAGS)

SCRIPT_TESTS += \
	tests/link/command.test \
	tests/link/entry.test \
	tests/link/ld65.test \
	tests/link/patch.test \
	tests/link/placement.test \
	tests/link/relocation.test \
	tests/link/symbols.test
EXTRA_DIST += tests/link/common.sh tests/link/random_program.awk tests/link/release-0.1 \
	tests/link/release-0.2 tests/link/release-0.3 tests/link/random_segments.awk
