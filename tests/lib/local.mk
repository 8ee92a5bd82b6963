UNIT_TESTS += tests/lib/base/text_test tests/lib/base/basics_test tests/lib/base/output_test
tests_lib_base_text_test_LDADD = $(UNIT_LIBS)
tests_lib_base_basics_test_LDADD = $(UNIT_LIBS)
tests_lib_base_output_test_LDADD = $(UNIT_LIBS)

UNIT_TESTS += tests/lib/base/run_test
tests_lib_base_run_test_SOURCES = tests/lib/base/run_test.c $(SERIAL_WIRE)
tests_lib_base_run_test_LDADD = $(TAPE_LIBS) $(LINKER_LIBS) $(SNDFILE_LIBS) $(CMOCKA_LIBS)

FUZZERS += tests/fuzz/text
tests_fuzz_text_LDADD = $(FUZZ_LIBS)
tests_fuzz_text_LDFLAGS = $(FUZZ_LINK_FLAGS)

SCRIPT_TESTS += tests/lib/tools.test tests/lib/base/outputs.test tests/lib/cpu/opcodes.test \
	tests/lib/pictures/pictures.test

UNIT_TESTS += tests/lib/objects/object_test
tests_lib_objects_object_test_LDADD = $(UNIT_LIBS)

include tests/lib/platform/local.mk
include tests/lib/formats/local.mk
include tests/lib/hardware/local.mk
include tests/lib/cassette/audio/local.mk
include tests/lib/cassette/receiver/local.mk
include tests/lib/simulator/local.mk
include tests/lib/6502/local.mk
include tests/lib/web/local.mk
