SCRIPT_TESTS += \
	tests/asm/examples/examples.test \
	tests/asm/examples/manual.test \
	tests/asm/examples/memtest.test \
	tests/asm/examples/vmtst.test
EXTRA_DIST += tests/asm/examples/common.sh tests/asm/examples/poster.png
