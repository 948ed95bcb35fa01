# make [setup] all | demo | test | test-neon | mutations | suites | bench | lint | format | clean
#              | sanitize | sanitize-threads | coverage
# packaging/*.mk have the targets for a release, and rtl_ref/rtl.mk those for the Verilog.

BUILD ?= build
CFLAGS ?= -O2 -g

WARNINGS := -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wvla -Wundef -Wwrite-strings \
            -Wformat=2 -Wstrict-prototypes -Wmissing-prototypes
LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -D_FILE_OFFSET_BITS=64 -Iinclude -I.
# The same objects serve the shared libraries. Calls within a file can still be inlined.
PIC := -fPIC -fno-semantic-interposition
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all
LIBS := -lpng -ljansson -lz -llzma -lzstd -lFLAC -lm -ldl -pthread

# Optional. After `setup` has run, it is looked for again.
AVCODEC = $(shell echo | $(CC) $(CPPFLAGS) -E -include libavformat/avformat.h -include libswscale/swscale.h -include libswresample/swresample.h - >/dev/null 2>&1 && echo -DHAVE_AVCODEC)

sources = $(sort $(shell find $(1) -name '*.c' 2>/dev/null))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(call sources,$(1)))

LIBRARY_DIRS := model decoder encoder vectors
SOURCE_DIRS := $(LIBRARY_DIRS) bench cli demo examples rtl_ref
LAB := bench/idct bench/timing.c
TEST_DIRS := $(filter-out tests/kernels tests/fuzz tests/release,$(wildcard tests/*)) \
             $(wildcard tests/release/*.c)
C_FILES := $(sort $(shell find include $(SOURCE_DIRS) tests -name '*.[ch]' -o -name '*.cpp' 2>/dev/null))

.PHONY: all setup demo test test-kernels test-cosim test-suites test-neon mutations suites bench \
        sanitize sanitize-threads coverage lint format clean ALWAYS
.DELETE_ON_ERROR:

all: $(BUILD)/psxfmv $(BUILD)/demo

# `make setup demo` needs less than `make setup test` or `make setup`.
BUILDS := all demo install deb amalgamation
ONLY_BUILDS := $(and $(filter $(BUILDS),$(MAKECMDGOALS)),$(if $(filter-out setup $(BUILDS),$(MAKECMDGOALS)),,yes))
setup:
	@scripts/setup.sh $(if $(ONLY_BUILDS),$(if $(filter deb,$(MAKECMDGOALS)),package,build),develop)

$(BUILD)/obj/%.o: %.c Makefile | $(filter setup,$(MAKECMDGOALS))
	@mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(WARNINGS) $(PIC) $(COUNTERS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

# This file changes when libavcodec comes or goes, so that what uses it is built again.
$(BUILD)/avcodec: ALWAYS | $(filter setup,$(MAKECMDGOALS))
	@mkdir -p $(@D)
	@echo '$(AVCODEC)' | cmp -s - $@ || echo '$(AVCODEC)' >$@

WITH_AVCODEC := $(call objects,bench/idct/ffmpeg.c decoder/output/libav.c decoder/output/container.c \
                              decoder/mpeg/codec.c encoder/input/ffmpeg)
$(WITH_AVCODEC): LANGUAGE += $(AVCODEC)
$(WITH_AVCODEC): $(BUILD)/avcodec

LIBRARY_OBJECTS := $(filter-out $(call objects,vectors/generate),$(call objects,$(LIBRARY_DIRS)))
$(BUILD)/libpsxfmv.a: $(LIBRARY_OBJECTS)
	rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/psxfmv: $(call objects,cli $(LAB)) $(BUILD)/libpsxfmv.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBS) -o $@

$(BUILD)/demo: $(call objects,demo) $(BUILD)/libpsxfmv.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBS) -o $@

$(BUILD)/throughput: $(call objects,bench/throughput bench/timing.c) $(BUILD)/libpsxfmv.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBS) -o $@

$(BUILD)/generate-suites: $(call objects,vectors/generate) $(BUILD)/libpsxfmv.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBS) -o $@

EXAMPLES := $(addprefix $(BUILD)/example-,device in_process scheduler frames)
$(EXAMPLES): $(BUILD)/example-%: $(BUILD)/obj/examples/%.o $(BUILD)/libpsxfmv.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBS) -o $@

$(BUILD)/tests: $(call objects,$(TEST_DIRS) $(LAB) vectors/generate/random.c) $(BUILD)/libpsxfmv.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -lcriterion $(LIBS) -o $@

KERNEL_CHECK := tests/kernels vectors/generate/random.c model decoder/dsp decoder/base
$(BUILD)/check-kernels: $(call objects,$(KERNEL_CHECK))
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -pthread -o $@

demo: all
	@$(BUILD)/demo $(BUILD)/demo-output
	@$(BUILD)/psxfmv verify

$(BUILD)/user_idct.so: examples/user_idct.c Makefile | $(filter setup,$(MAKECMDGOALS))
	@mkdir -p $(@D)
	$(CC) $(WARNINGS) $(CFLAGS) -shared -fPIC $< -lm -o $@

suites: $(BUILD)/generate-suites
	$< vectors/suites

mutations: $(BUILD)/psxfmv
	python3 tests/mutations/run.py $(BUILD) '$(CC) $(LANGUAGE)' '$(call objects,cli $(LAB)) $(LIBS)'

test: test-kernels test-cosim test-suites

test-kernels: $(BUILD)/check-kernels
	$<

# What the second make shares with this one is built first.
test-cosim: $(BUILD)/libpsxfmv.a $(call objects,demo vectors/generate/random.c)
	@if command -v verilator >/dev/null; then $(MAKE) --assume-old=$< cosim-short; \
	else echo 'Verilator is not installed, so the co-simulation is skipped'; fi

test-suites: all $(BUILD)/tests $(BUILD)/user_idct.so $(BUILD)/generate-suites $(EXAMPLES)
	@rm -rf $(BUILD)/scratch
	PSXFMV_BUILD=$(BUILD) $(BUILD)/tests $(TEST_FLAGS)
	@rm -rf $(BUILD)/scratch

test-neon: | $(filter setup,$(MAKECMDGOALS))
	$(MAKE) BUILD=$(BUILD)/aarch64 CC=aarch64-linux-gnu-gcc CFLAGS='-O2 -Werror' LDFLAGS=-static \
	    $(BUILD)/aarch64/check-kernels
	qemu-aarch64 $(BUILD)/aarch64/check-kernels neon

BENCH_DATA := $(or $(PSXFMV_TEST_DATA),../shared)
BENCH_CLIP ?= $(or $(wildcard $(BENCH_DATA)/media/psxavenc/pan-v2-2352.str),$(BUILD)/demo-output/clip.str)
BENCH_PICTURE ?= $(wildcard $(BENCH_DATA)/captures/ps1-tests/mdec/frame/sunset.mdec)

$(BUILD)/demo-output/clip.str: $(BUILD)/demo
	$< $(@D) >/dev/null

bench: $(BUILD)/psxfmv $(BUILD)/throughput $(BENCH_CLIP)
	@$(BUILD)/throughput $(BUILD)/psxfmv $(BUILD) $(BENCH_CLIP) $(BENCH_PICTURE)

sanitize:
	$(MAKE) BUILD=$(BUILD)/sanitize CFLAGS='-O1 -g1 $(SANITIZERS)' $(SAME_DESIGN) test

# GCC 12's runtime cannot start under the widest address randomisation.
FIXED_ADDRESSES = $(shell setarch -R true 2>/dev/null && echo setarch -R)
sanitize-threads: $(BUILD)/tests
	$(MAKE) BUILD=$(BUILD)/threads CFLAGS='-O1 -g1 -fsanitize=thread' $(BUILD)/threads/psxfmv
	PSXFMV_BUILD=$(BUILD)/threads $(FIXED_ADDRESSES) $< --filter 'threads/*'
	@rm -rf $(BUILD)/threads/scratch

# Only the decoder runs on several threads, and atomic counters are slow.
ifdef COUNTS_LINES
$(call objects,model): COUNTERS := --coverage
$(call objects,decoder): COUNTERS := --coverage -fprofile-update=atomic
$(BUILD)/psxfmv: $(call objects,tests/release/programs/spare_counts.c)
endif

coverage:
	[ ! -d $(BUILD)/gcov ] || find $(BUILD)/gcov -name '*.gcda' -delete
	$(MAKE) BUILD=$(BUILD)/gcov CFLAGS=-O1 LDFLAGS=--coverage COUNTS_LINES=yes $(SAME_DESIGN) test
	scripts/line-coverage.sh 90 $(BUILD)/gcov/obj model decoder

lint: | $(filter setup,$(MAKECMDGOALS))
	$(MAKE) BUILD=$(BUILD)/strict CFLAGS='-O2 -Werror' $(SAME_DESIGN) all $(BUILD)/strict/throughput \
	    $(addprefix $(BUILD)/strict/,user_idct.so generate-suites $(notdir $(EXAMPLES))) lint-rtl
	CC='$(CC)' CXX='$(CXX)' scripts/check-layers.sh
	clang-format --dry-run --Werror $(C_FILES)
	cppcheck --quiet --error-exitcode=1 --enable=warning,style,performance,portability \
	    --inline-suppr --std=c11 -j"$$(nproc)" -Iinclude -I. $(SOURCE_DIRS)
	printf '%s\n' $(filter %.c,$(C_FILES)) | \
	    xargs -P"$$(nproc)" -I{} clang-tidy --quiet {} -- $(LANGUAGE) $(AVCODEC) -fno-caret-diagnostics
	shellcheck .ci/run $(shell find scripts packaging tests -name '*.sh')
	shellcheck --shell=bash packaging/completion.bash
	flake8 --max-line-length 100 examples tests
	mypy --strict --cache-dir $(BUILD)/mypy examples

format:
	clang-format -i $(C_FILES)

include rtl_ref/rtl.mk
include packaging/install.mk packaging/amalgamation.mk
include $(wildcard tests/fuzz/fuzz.mk)

clean:
	rm -rf $(BUILD)

-include $(patsubst %.o,%.d,$(call objects,$(SOURCE_DIRS) tests))
