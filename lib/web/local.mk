# The page has a makefile of its own, since its compiler is another.
ENGINE_FILES = $(lib_libksa_a_SOURCES) $(nodist_lib_libksa_a_SOURCES) $(asm_libasm_a_SOURCES) \
	$(link_liblink_a_SOURCES) $(tape_libtape_a_SOURCES) $(ksa_as_SOURCES) $(ksa_dis_SOURCES) \
	$(ksa_ld_SOURCES) $(ksa_run_SOURCES) $(ksa_tape_SOURCES)

dist_man_MANS += man/ksa65-web.7

PHONY_TARGETS += web
web: all
	@$(MKDIR_P) web && $(MAKE) $(AM_MAKEFLAGS) -C web -f $(abs_top_srcdir)/lib/web/web.mk \
		top=$(abs_top_srcdir) version=$(VERSION) libraries_6502='$(LIBS_6502)' \
		sources='$(ENGINE_FILES)'

# The sources in engine/ are named, since a folder would bring the fuzzer's object with it.
EXTRA_DIST += .ci/debian-sources .ci/web-libraries lib/platform/web lib/web/bundle.ts \
	lib/web/engine/catalogue.c lib/web/engine/console.c lib/web/engine/engine.h \
	lib/web/engine/main.c lib/web/engine/panel.c lib/web/engine/records.c lib/web/package.json \
	lib/web/package-lock.json lib/web/page lib/web/screenshot.png lib/web/tsconfig.json \
	lib/web/web.mk

clean-local:
	rm -rf web ksa65.html
