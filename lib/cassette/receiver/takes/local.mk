lib_libksa_a_SOURCES += \
	lib/cassette/receiver/takes/align.c \
	lib/cassette/receiver/takes/combine.c lib/cassette/receiver/takes/combine.h \
	lib/cassette/receiver/takes/kinship.c \
	lib/cassette/receiver/takes/pairing.c lib/cassette/receiver/takes/pairing.h
