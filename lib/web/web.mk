# Builds ksa65.html in the folder above. It is for GNU make, and local.mk gives it `sources`.
# The engine is the commands' own code, less the files that page.c and engine/ stand in for.
replaced = $(addprefix lib/platform/posix/,keyboard.c process.c prompt.c serial.c stopwatch.c \
	terminal.c) lib/front/standard_error.c link/front/console.c link/front/run_commands.c
own = $(patsubst $(top)/%,%,$(wildcard $(top)/lib/web/engine/*.c $(top)/lib/platform/web/*.c))
objects = $(patsubst %.c,%.o,$(sort $(filter-out $(replaced),$(filter %.c,$(sources))) $(own)))
vpath %.c $(top) ..

# Debian's emcc looks there for acorn.
export NODE_PATH = /usr/share/nodejs

flags = -std=c11 -O2 -msimd128 -Wall -Wextra -Werror -MMD -MP -I$(top) -I.. -Ilibraries/include \
	-ffile-prefix-map=$(top)/= -D_XOPEN_SOURCE=700 \
	-DPACKAGE_VERSION='"$(version)"' -DLIBRARY_FOLDER='"/lib/6502"'

web = $(top)/lib/web
packages = $(web)/node_modules/.package-lock.json

../ksa65.html: engine.js $(packages) $(wildcard $(web)/*.ts $(web)/page/* $(top)/asm/examples/*)
	@echo '  PAGE     ksa65.html'
	@$(web)/node_modules/.bin/esbuild $(web)/bundle.ts --bundle --platform=node --external:esbuild \
		--log-level=error >bundle.cjs
	@NODE_PATH=$(web)/node_modules node bundle.cjs $(top) $@

engine.js: $(objects) libraries/recipe $(addprefix ../,$(libraries_6502)) $(web)/web.mk
	@echo '  EMCCLD   $@'
	@em++ -O2 -msimd128 -o $@ $(objects) libraries/lib/libraries.a -sMODULARIZE -sENVIRONMENT=worker \
		-sEXIT_RUNTIME -sINVOKE_RUN=0 -sEXPORTED_RUNTIME_METHODS=FS,callMain -sALLOW_MEMORY_GROWTH \
		-sTOTAL_STACK=8MB -sINITIAL_MEMORY=32MB -sDYNAMIC_EXECUTION=0 \
		-sASYNCIFY -Wl,--wrap=__wasi_fd_read \
		-sASYNCIFY_STACK_SIZE=65536 $(foreach each,$(libraries_6502),--embed-file ../$(each)@/$(each))

asm/front/main.o: flags += -Dmain=as_main
asm/front/dis.o: flags += -Dmain=dis_main
link/front/ld.o: flags += -Dmain=ld_main
link/front/run.o: flags += -Dmain=run_main
tape/front/main.o: flags += -Dmain=tape_main

%.o: %.c | libraries/recipe
	@mkdir -p $(@D) && emcc $(flags) -c -o $@ $<

libraries/recipe: $(top)/.ci/web-libraries
	@$< libraries && touch $@

$(packages): $(web)/package-lock.json
	@cd $(web) && npm ci --silent --ignore-scripts

-include $(objects:.o=.d)
