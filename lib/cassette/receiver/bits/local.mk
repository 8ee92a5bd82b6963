lib_libksa_a_SOURCES += \
	lib/cassette/receiver/bits/confidence.c lib/cassette/receiver/bits/confidence.h \
	lib/cassette/receiver/bits/demodulator.c lib/cassette/receiver/bits/demodulator.h \
	lib/cassette/receiver/bits/lattice.c lib/cassette/receiver/bits/lattice.h \
	lib/cassette/receiver/bits/lattice_margins.c \
	lib/cassette/receiver/bits/lattice_rows.h \
	lib/cassette/receiver/bits/leader.c lib/cassette/receiver/bits/leader.h \
	lib/cassette/receiver/bits/level.c lib/cassette/receiver/bits/level.h \
	lib/cassette/receiver/bits/line_code.c lib/cassette/receiver/bits/line_code.h \
	lib/cassette/receiver/bits/pass.c lib/cassette/receiver/bits/pass.h \
	lib/cassette/receiver/bits/review.c \
	lib/cassette/receiver/bits/search.c lib/cassette/receiver/bits/search.h \
	lib/cassette/receiver/bits/tracker.c lib/cassette/receiver/bits/tracker.h
