UNIT_TESTS += tests/lib/6502/console_test tests/lib/6502/k1008_test tests/lib/6502/videoplus_test
LIBRARY_TEST_SUPPORT = tests/lib/6502/library.c tests/lib/6502/library.h $(TESTBED_SOURCES)
tests_lib_6502_console_test_SOURCES = tests/lib/6502/console_test.c $(LIBRARY_TEST_SUPPORT)
tests_lib_6502_console_test_LDADD = $(UNIT_LIBS)
tests_lib_6502_k1008_test_SOURCES = tests/lib/6502/k1008_test.c $(LIBRARY_TEST_SUPPORT)
tests_lib_6502_k1008_test_LDADD = $(UNIT_LIBS)
tests_lib_6502_videoplus_test_SOURCES = tests/lib/6502/videoplus_test.c $(LIBRARY_TEST_SUPPORT)
tests_lib_6502_videoplus_test_LDADD = $(UNIT_LIBS)
