SCRIPT_TESTS += tests/asm/dis/command.test tests/asm/dis/habits.test tests/asm/dis/published.test
FIGURE_TESTS += tests/asm/dis/published.test
EXTRA_DIST += tests/asm/dis/common.sh
BENCHMARKS += tests/bench/dis.sh

ROUND_TRIP_SOURCES = tests/asm/dis/round_trip.c tests/asm/dis/round_trip.h

UNIT_TESTS += tests/asm/dis/random_test
tests_asm_dis_random_test_SOURCES = tests/asm/dis/random_test.c $(ROUND_TRIP_SOURCES)
tests_asm_dis_random_test_LDADD = asm/libasm.a $(UNIT_LIBS)

FUZZERS += tests/fuzz/dis_image tests/fuzz/dis_notes
tests_fuzz_dis_image_SOURCES = tests/fuzz/dis_image.c $(ROUND_TRIP_SOURCES)
tests_fuzz_dis_image_LDADD = $(ASSEMBLER_FUZZ_LIBS)
tests_fuzz_dis_image_LDFLAGS = $(FUZZ_LINK_FLAGS)
tests_fuzz_dis_notes_SOURCES = tests/fuzz/dis_notes.c $(ROUND_TRIP_SOURCES)
tests_fuzz_dis_notes_LDADD = $(ASSEMBLER_FUZZ_LIBS)
tests_fuzz_dis_notes_LDFLAGS = $(FUZZ_LINK_FLAGS)
