SCRIPT_TESTS += \
	tests/tape/content/basic.test \
	tests/tape/content/editors.test \
	tests/tape/content/folder.test

UNIT_TESTS += tests/tape/content/slips_test
tests_tape_content_slips_test_LDADD = $(TAPE_LIBS) $(UNIT_LIBS)

FUZZERS += tests/fuzz/program_text tests/fuzz/program_record
tests_fuzz_program_text_LDADD = $(TAPE_LIBS) $(FUZZ_LIBS)
tests_fuzz_program_text_LDFLAGS = $(FUZZ_LINK_FLAGS)
tests_fuzz_program_record_LDADD = $(TAPE_LIBS) $(FUZZ_LIBS)
tests_fuzz_program_record_LDFLAGS = $(FUZZ_LINK_FLAGS)
