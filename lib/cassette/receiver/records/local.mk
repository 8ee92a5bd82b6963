lib_libksa_a_SOURCES += \
	lib/cassette/receiver/records/aim_blocks.c lib/cassette/receiver/records/aim_blocks.h \
	lib/cassette/receiver/records/checksum.c \
	lib/cassette/receiver/records/frames.c lib/cassette/receiver/records/frames.h \
	lib/cassette/receiver/records/likeness.c \
	lib/cassette/receiver/records/read_aim.c \
	lib/cassette/receiver/records/read_kim.c \
	lib/cassette/receiver/records/read_sym.c \
	lib/cassette/receiver/records/reader.c lib/cassette/receiver/records/reader.h \
	lib/cassette/receiver/records/soft_byte.c lib/cassette/receiver/records/soft_byte.h \
	lib/cassette/receiver/records/splitter.c lib/cassette/receiver/records/splitter.h \
	lib/cassette/receiver/records/steps.c
