SCRIPT_TESTS += \
	tests/tape/analysis/analyze.test \
	tests/tape/commands/decode.test \
	tests/tape/commands/encode.test \
	tests/tape/commands/sources.test \
	tests/tape/reference.test
SCRIPT_TESTS += tests/tape/commands/keys.test
EXTRA_DIST += tests/tape/common.sh
BENCHMARKS += tests/bench/tape.sh

UNIT_TESTS += tests/lib/cassette/writer/writer_test tests/tape/analysis/sym_loader_test tests/tape/round_trip_test
tests_lib_cassette_writer_writer_test_LDADD = $(TAPE_LIBS) $(UNIT_LIBS)
tests_tape_analysis_sym_loader_test_LDADD = $(TAPE_LIBS) $(UNIT_LIBS)
tests_tape_round_trip_test_LDADD = $(TAPE_LIBS) $(UNIT_LIBS)

FUZZERS += tests/fuzz/tape_sound tests/fuzz/tape_text tests/fuzz/sym_loader
tests_fuzz_tape_sound_LDADD = $(TAPE_LIBS) $(FUZZ_LIBS) $(SNDFILE_LIBS)
tests_fuzz_tape_sound_LDFLAGS = $(FUZZ_LINK_FLAGS)
tests_fuzz_tape_text_LDADD = $(TAPE_LIBS) $(FUZZ_LIBS)
tests_fuzz_tape_text_LDFLAGS = $(FUZZ_LINK_FLAGS)
tests_fuzz_sym_loader_LDADD = $(TAPE_LIBS) $(FUZZ_LIBS)
tests_fuzz_sym_loader_LDFLAGS = $(FUZZ_LINK_FLAGS)

include tests/tape/serial/local.mk
include tests/tape/content/local.mk
