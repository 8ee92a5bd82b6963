lib_libksa_a_SOURCES += \
	lib/cassette/receiver/ghosts.c lib/cassette/receiver/ghosts.h \
	lib/cassette/receiver/leftovers.c lib/cassette/receiver/leftovers.h \
	lib/cassette/receiver/listener.c lib/cassette/receiver/listener.h \
	lib/cassette/receiver/moments.c lib/cassette/receiver/moments.h \
	lib/cassette/receiver/receiver.c lib/cassette/receiver/receiver.h

include lib/cassette/receiver/signal/local.mk
include lib/cassette/receiver/bits/local.mk
include lib/cassette/receiver/records/local.mk
include lib/cassette/receiver/takes/local.mk
