asm_libasm_a_SOURCES += \
	asm/parse/assemble.c asm/parse/assemble.h \
	asm/parse/assembler.h \
	asm/parse/detect.c \
	asm/parse/fields.c asm/parse/fields.h \
	asm/parse/modern.c asm/parse/modern.h \
	asm/parse/opcode_hints.c \
	asm/parse/remarks.c asm/parse/remarks.h \
	asm/parse/scan.c asm/parse/scan.h \
	asm/parse/stray_labels.c asm/parse/stray_labels.h \
	asm/parse/syntax_errors.c

# These are listed as sources, so a release tarball carries them and needs neither tool.
ASM_GENERATED = asm/parse/grammar.c asm/parse/grammar.h asm/parse/scanner.c
asm_libasm_a_SOURCES += $(ASM_GENERATED)
BUILT_SOURCES += $(ASM_GENERATED)
MAINTAINERCLEANFILES += $(ASM_GENERATED)
EXTRA_DIST += asm/parse/grammar.y asm/parse/scanner.l

# So that `make ksa-as` works in a fresh tree too.
$(asm_libasm_a_OBJECTS): asm/parse/grammar.h

# Each file has a run of its own, so that a parallel make cannot see either half written.
asm/parse/grammar.c: asm/parse/grammar.y
	$(AM_V_GEN)$(MKDIR_P) $(@D) && \
	$(BISON) -o $@ $(srcdir)/asm/parse/grammar.y

asm/parse/grammar.h: asm/parse/grammar.y
	$(AM_V_GEN)$(MKDIR_P) $(@D) && \
	$(BISON) --defines=$@ -o $@.c $(srcdir)/asm/parse/grammar.y && rm $@.c

asm/parse/scanner.c: asm/parse/scanner.l
	$(AM_V_GEN)$(MKDIR_P) $(@D) && \
	$(FLEX) -o $@ $(srcdir)/asm/parse/scanner.l
