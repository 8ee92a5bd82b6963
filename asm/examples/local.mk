# Each example is assembled once, then linked and put on tape for each machine that it suits.
EXAMPLE_OBJECTS = asm/examples/adder.o asm/examples/mirror.o \
	asm/examples/hello.o asm/examples/lines.o asm/examples/memtest.o \
	asm/examples/poster.o asm/examples/slide.o asm/examples/terminal.o asm/examples/vmtst.o \
	asm/examples/window-8kra.o asm/examples/window-videoplus.o

examplesdir = $(docdir)/examples
dist_examples_DATA = $(EXAMPLE_OBJECTS:.o=.asm) asm/examples/slide.png asm/examples/scan.png
examples_DATA = asm/examples/worn1.wav asm/examples/worn2.wav

HELLO_IMAGES = asm/examples/kim1/hello.ptp asm/examples/sym1/hello.ptp asm/examples/aim65/hello.ptp
VMTST_IMAGES = $(HELLO_IMAGES:hello.ptp=vmtst.ptp)
LINES_IMAGES = $(HELLO_IMAGES:hello.ptp=lines.ptp)
POSTER_IMAGES = $(HELLO_IMAGES:hello.ptp=poster.ptp)
SLIDE_IMAGES = $(HELLO_IMAGES:hello.ptp=slide.ptp)
TERMINAL_IMAGES = $(HELLO_IMAGES:hello.ptp=terminal.ptp)
KRA_TEST_IMAGES = $(HELLO_IMAGES:hello.ptp=memtest-8kra.ptp)
VPLUS_TEST_IMAGES = $(HELLO_IMAGES:hello.ptp=memtest-videoplus.ptp)
ADDER_IMAGES = asm/examples/kim1/adder.ptp asm/examples/sym1/adder.ptp
EXAMPLE_IMAGES = $(ADDER_IMAGES) asm/examples/aim65/mirror.ptp \
	$(HELLO_IMAGES) $(VMTST_IMAGES) $(LINES_IMAGES) $(POSTER_IMAGES) \
	$(SLIDE_IMAGES) $(TERMINAL_IMAGES) $(KRA_TEST_IMAGES) $(VPLUS_TEST_IMAGES)
EXAMPLE_TAPES = $(EXAMPLE_IMAGES:.ptp=.wav)

LINK_EXAMPLE = $(AM_V_GEN)$(MKDIR_P) $(@D) && $(LD65) --machine $(TARGET_MACHINE) -o $@

$(EXAMPLE_OBJECTS): ksa-as$(EXEEXT)
$(EXAMPLE_IMAGES): ksa-ld$(EXEEXT) $(LIBS_6502) $(EXAMPLE_OBJECTS)
$(HELLO_IMAGES):
	$(LINK_EXAMPLE) asm/examples/hello.o -lconsole
$(ADDER_IMAGES):
	$(LINK_EXAMPLE) asm/examples/adder.o -lconsole
asm/examples/aim65/mirror.ptp:
	$(LINK_EXAMPLE) asm/examples/mirror.o
$(VMTST_IMAGES):
	$(LINK_EXAMPLE) --board k1008@2000 asm/examples/vmtst.o
$(LINES_IMAGES):
	$(LINK_EXAMPLE) --board k1008@2000 asm/examples/lines.o -lk1008
$(POSTER_IMAGES):
	$(LINK_EXAMPLE) --board k1008@2000 --board ram@0400,size=3k asm/examples/poster.o -lk1008
$(SLIDE_IMAGES): asm/examples/slide.png
	$(LINK_EXAMPLE) --board k1008@2000 --dither asm/examples/slide.o \
		$(srcdir)/asm/examples/slide.png -lconsole
$(TERMINAL_IMAGES):
	$(LINK_EXAMPLE) --board videoplus@4000,glyphs=2k --place code=videoplus.glyphs \
		asm/examples/terminal.o -lvideoplus
$(KRA_TEST_IMAGES):
	$(LINK_EXAMPLE) --board 8kra@2000 asm/examples/memtest.o asm/examples/window-8kra.o -lconsole
$(VPLUS_TEST_IMAGES):
	$(LINK_EXAMPLE) --board videoplus@4000 asm/examples/memtest.o \
		asm/examples/window-videoplus.o -lconsole

# What ksa-tape says about loading a tape is kept beside it. At the KIM-1's own speed the slide
# would play for a quarter of an hour. Paper tape holds no start, but each begins at its first byte.
$(EXAMPLE_TAPES): ksa-tape$(EXEEXT)
.ptp.wav:
	$(AM_V_GEN)case $@ in */kim1/slide.wav) speed='--format kim6' ;; *) speed= ;; esac; \
		$(TAPE65) encode --machine $(TARGET_MACHINE) --rate 22050 $$speed -o $@ $< \
		--entry $$(sed 1q $< | cut -c 4-7) >$(@:.wav=.txt)

# The tutorial's damaged tape: two recordings, each with a dropout of a tenth of a second elsewhere.
$(examples_DATA): asm/examples/kim1/adder.ptp ksa-tape$(EXEEXT)
	$(AM_V_GEN)case $@ in *1.wav) tenths=45 ;; *) tenths=60 ;; esac; \
		$(TAPE65) encode --format kim3 --rate 22050 -o $@ asm/examples/kim1/adder.ptp >/dev/null && \
		dd if=/dev/zero of=$@ bs=4410 seek=$$tenths count=1 conv=notrunc 2>/dev/null

examples: $(EXAMPLE_TAPES)

# The tests run the examples, and read their tapes back.
check_DATA = $(EXAMPLE_TAPES)

CLEANFILES += $(EXAMPLE_OBJECTS) $(EXAMPLE_IMAGES) $(EXAMPLE_TAPES) $(EXAMPLE_IMAGES:.ptp=.txt) \
	$(examples_DATA)
EXTRA_DIST += asm/examples/demo.sh
dist_man_MANS += man/ksa65-tutorial.7 man/ksa65-glossary.7
PHONY_TARGETS += demo examples

demo:
	@echo 'Building...'
	@$(MAKE) $(AM_MAKEFLAGS) all >/dev/null
	@PATH="$(abs_builddir):$$PATH" $(SHELL) $(srcdir)/asm/examples/demo.sh \
		demo $(dist_examples_DATA:%=$(srcdir)/%) $(examples_DATA)
