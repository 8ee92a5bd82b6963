# The 6502 libraries, built by the tools that were just built.
AS65 = ./ksa-as$(EXEEXT)
LD65 = ./ksa-ld$(EXEEXT)
TAPE65 = ./ksa-tape$(EXEEXT)

# The earliest KIM-1 processors have no ROR.
SUFFIXES = .asm .ptp .wav
.asm.o:
	$(AM_V_GEN)$(MKDIR_P) $(@D) && $(AS65) -Wror -Werror -o $@ $<

CONSOLE_MODULES = lib/6502/console/char.o lib/6502/console/exit.o lib/6502/console/hex.o \
	lib/6502/console/string.o
CONSOLE_PORTS = lib/6502/console/kim1.o lib/6502/console/sym1.o lib/6502/console/aim65.o \
	lib/6502/console/kim1-keypad.o lib/6502/console/sym1-keypad.o
K1008_MODULES = lib/6502/k1008/clear.o lib/6502/k1008/dot.o lib/6502/k1008/font.o \
	lib/6502/k1008/line.o lib/6502/k1008/locate.o lib/6502/k1008/pen.o lib/6502/k1008/text.o
VIDEOPLUS_MODULES = lib/6502/videoplus/cursor.o lib/6502/videoplus/glyphs.o \
	lib/6502/videoplus/init.o lib/6502/videoplus/keyboard.o lib/6502/videoplus/output.o \
	lib/6502/videoplus/string.o
MODULES_6502 = $(CONSOLE_MODULES) $(CONSOLE_PORTS) $(K1008_MODULES) $(VIDEOPLUS_MODULES)
HEADERS_6502 = lib/6502/string.inc lib/6502/k1008/picture.inc lib/6502/videoplus/crtc.inc \
	lib/6502/videoplus/via.inc

$(MODULES_6502): ksa-as$(EXEEXT) $(HEADERS_6502)

boardlibsdir = $(pkgdatadir)/lib
kim1libsdir = $(boardlibsdir)/kim1
sym1libsdir = $(boardlibsdir)/sym1
aim65libsdir = $(boardlibsdir)/aim65
boardlibs_DATA = lib/6502/k1008.lib lib/6502/videoplus.lib
kim1libs_DATA = lib/6502/kim1/console.lib
sym1libs_DATA = lib/6502/sym1/console.lib
aim65libs_DATA = lib/6502/aim65/console.lib
CONSOLE_LIBS = $(kim1libs_DATA) $(sym1libs_DATA) $(aim65libs_DATA)
LIBS_6502 = $(CONSOLE_LIBS) $(boardlibs_DATA)

# A file that is built for one machine goes in a folder of that machine's name.
TARGET_MACHINE = $$(basename $(@D))
ARCHIVE65 = $(AM_V_GEN)$(MKDIR_P) $(@D) && $(LD65) --library -o $@

$(LIBS_6502): ksa-ld$(EXEEXT)
$(CONSOLE_LIBS): $(CONSOLE_MODULES) $(CONSOLE_PORTS)
	$(ARCHIVE65) $(CONSOLE_MODULES) lib/6502/console/$(TARGET_MACHINE)*.o
lib/6502/k1008.lib: $(K1008_MODULES)
	$(ARCHIVE65) $(K1008_MODULES)
lib/6502/videoplus.lib: $(VIDEOPLUS_MODULES)
	$(ARCHIVE65) $(VIDEOPLUS_MODULES)

EXTRA_DIST += $(MODULES_6502:.o=.asm) $(HEADERS_6502)
CLEANFILES += $(MODULES_6502) $(LIBS_6502)
dist_man_MANS += man/ksa65-console.3 man/ksa65-k1008.3 man/ksa65-videoplus.3

uninstall-hook:
	@for folder in "$(kim1libsdir)" "$(sym1libsdir)" "$(aim65libsdir)" "$(boardlibsdir)" \
		"$(pkgdatadir)" "$(examplesdir)" "$(docdir)"; do \
		rmdir "$(DESTDIR)$$folder" 2>/dev/null || :; \
	done

include asm/examples/local.mk
