# make fuzz | fuzz-short. See docs/safety.md.

FUZZ_CC ?= clang
FUZZ_SECONDS ?= 300
FUZZ_TARGETS ?=
FUZZ := $(BUILD)/fuzz
FUZZ_CFLAGS := -O1 -gline-tables-only -fno-omit-frame-pointer $(SANITIZERS) \
               -fsanitize=fuzzer-no-link -fsanitize-coverage-ignorelist=tests/fuzz/uncounted.txt
FUZZ_WRAPPED := sysconf psxfmv_input_open psxfmv_crc16 psxfmv_vector_run_on

.PHONY: fuzz fuzz-short

# In the make that the rule for $(FUZZ)/fuzzer starts.
$(BUILD)/fuzzer: $(call objects,tests/fuzz) $(BUILD)/libpsxfmv.a
	$(CC) $(CFLAGS) -fsanitize=fuzzer $(LDFLAGS) $(FUZZ_WRAPPED:%=-Wl,--wrap=%) $^ $(LIBS) -o $@

$(FUZZ)/seeds: $(wildcard tests/fuzz/seeds/*.py tests/variants/*.py) \
               tests/discs/images.py $(wildcard vectors/suites/*/*.vec)
	rm -rf $@ $@.new
	python3 -B tests/fuzz/seeds/write.py $@.new
	mv $@.new $@

$(FUZZ)/fuzzer: ALWAYS | $(filter setup,$(MAKECMDGOALS))
	$(MAKE) BUILD=$(FUZZ) CC=$(FUZZ_CC) CFLAGS='$(FUZZ_CFLAGS)' $@

fuzz: $(FUZZ)/fuzzer $(FUZZ)/seeds
	tests/fuzz/run.sh $(FUZZ) $(FUZZ_SECONDS) $(FUZZ_TARGETS)

fuzz-short: $(FUZZ)/fuzzer $(FUZZ)/seeds
	tests/fuzz/run.sh $(FUZZ) short $(FUZZ_TARGETS)
