check_LIBRARIES += tests/lib/cassette/receiver/libtrial.a
tests_lib_cassette_receiver_libtrial_a_SOURCES = \
	tests/lib/cassette/receiver/cassette.c tests/lib/cassette/receiver/cassette.h \
	tests/lib/cassette/receiver/trial.c tests/lib/cassette/receiver/trial.h
TRIAL_LIBS = tests/lib/cassette/receiver/libtrial.a $(TAPE_LIBS)

UNIT_TESTS += \
	tests/lib/cassette/receiver/checksum_test \
	tests/lib/cassette/receiver/damage_test \
	tests/lib/cassette/receiver/tape_test \
	tests/lib/cassette/receiver/side_test \
	tests/lib/cassette/receiver/tracker_test \
	tests/lib/cassette/receiver/copies_test
tests_lib_cassette_receiver_checksum_test_LDADD = $(TRIAL_LIBS) $(UNIT_LIBS)
tests_lib_cassette_receiver_damage_test_LDADD = $(TRIAL_LIBS) $(UNIT_LIBS)
tests_lib_cassette_receiver_tape_test_LDADD = $(TRIAL_LIBS) $(UNIT_LIBS)
tests_lib_cassette_receiver_side_test_LDADD = $(TRIAL_LIBS) $(UNIT_LIBS)
tests_lib_cassette_receiver_tracker_test_LDADD = $(TRIAL_LIBS) $(UNIT_LIBS)
tests_lib_cassette_receiver_copies_test_LDADD = $(TRIAL_LIBS) $(UNIT_LIBS)

check_PROGRAMS += tests/lib/cassette/receiver/honesty
tests_lib_cassette_receiver_honesty_LDADD = $(TRIAL_LIBS) lib/libksa.a

HONESTY_TRIALS = 4620
HONESTY_SEED = 1
PHONY_TARGETS += honesty
honesty: tests/lib/cassette/receiver/honesty$(EXEEXT)
	tests/lib/cassette/receiver/honesty $(HONESTY_TRIALS) $(HONESTY_SEED)

check_PROGRAMS += tests/lib/cassette/receiver/noise
tests_lib_cassette_receiver_noise_LDADD = $(TRIAL_LIBS) lib/libksa.a

PHONY_TARGETS += noise
noise: tests/lib/cassette/receiver/noise$(EXEEXT)
	tests/lib/cassette/receiver/noise

FUZZERS += tests/fuzz/receiver tests/fuzz/soft_bits
tests_fuzz_receiver_LDADD = $(TAPE_LIBS) $(FUZZ_LIBS)
tests_fuzz_receiver_LDFLAGS = $(FUZZ_LINK_FLAGS)
tests_fuzz_soft_bits_LDADD = $(TAPE_LIBS) $(FUZZ_LIBS)
tests_fuzz_soft_bits_LDFLAGS = $(FUZZ_LINK_FLAGS)
