SCRIPT_TESTS += \
	tests/lib/cassette/audio/converter.test \
	tests/lib/cassette/audio/sound_input.test \
	tests/lib/cassette/audio/sound_parts.test

UNIT_TESTS += tests/lib/cassette/audio/recording_test
tests_lib_cassette_audio_recording_test_LDADD = $(TAPE_LIBS) $(UNIT_LIBS) $(SNDFILE_LIBS)
