# The Verilog's part of the Makefile. Nothing else needs Verilator or Yosys.

MDEC_RTL ?= $(wildcard rtl_ref/mdec/*.v)
CD_RTL ?= $(wildcard rtl_ref/cd/*.v)
RTL_BUILD ?= $(BUILD)/rtl
RTL_CXXFLAGS ?= $(CFLAGS)
VERILATOR_FLAGS ?=

need = @command -v $(1) >/dev/null || { echo "this needs the package $(1); make setup installs it" >&2; exit 1; }
VERILATOR_INCLUDE = $(shell verilator --getenv VERILATOR_ROOT)/include
RTL_CXX = $(CXX) -std=c++17 $(RTL_CXXFLAGS) -isystem $(VERILATOR_INCLUDE) -isystem $(VERILATOR_INCLUDE)/vltstd
RUNTIME := $(addprefix $(BUILD)/obj/verilator/,verilated.o verilated_cov.o verilated_fst_c.o verilated_threads.o)
BENCH := $(call objects,rtl_ref/bench demo/clip_picture.c vectors/generate/random.c)

.PHONY: cosim cosim-short cosim-long cosim-coverage cosim-faults synth lint-rtl

$(RUNTIME): $(BUILD)/obj/verilator/%.o: | $(filter setup,$(MAKECMDGOALS))
	$(call need,verilator)
	@mkdir -p $(@D)
	$(CXX) -std=c++17 -O1 -w -I$(VERILATOR_INCLUDE) -I$(VERILATOR_INCLUDE)/vltstd -c $(VERILATOR_INCLUDE)/$*.cpp -o $@

# This file changes with the list of sources, so that another design is built again.
$(RTL_BUILD)/%.sources: ALWAYS
	@mkdir -p $(@D)
	@echo '$(SOURCES) $(VERILATOR_FLAGS)' | cmp -s - $@ || echo '$(SOURCES) $(VERILATOR_FLAGS)' >$@

$(RTL_BUILD)/mdec.%: SOURCES = $(MDEC_RTL)
$(RTL_BUILD)/cd.%: SOURCES = $(CD_RTL)
$(RTL_BUILD)/mdec.o: $(MDEC_RTL)
$(RTL_BUILD)/cd.o: $(CD_RTL)
$(RTL_BUILD)/mdec.o $(RTL_BUILD)/cd.o: $(RTL_BUILD)/%.o: rtl_ref/bench/%_bench.v $(RTL_BUILD)/%.sources \
        rtl_ref/rtl.mk | $(filter setup,$(MAKECMDGOALS))
	$(call need,verilator)
	rm -rf $(RTL_BUILD)/$*
	verilator --cc -O3 -Wno-fatal --x-initial unique --trace-fst --timescale 1ns/1ns $(VERILATOR_FLAGS) \
	    --Mdir $(RTL_BUILD)/$* --top-module $*_bench $< $(SOURCES)
	cat $(RTL_BUILD)/$*/*.cpp | $(RTL_CXX) -w -I$(RTL_BUILD)/$* -x c++ -c - -o $@

$(RTL_BUILD)/shim.o: rtl_ref/bench/shim.cpp rtl_ref/bench/pins.h $(RTL_BUILD)/mdec.o $(RTL_BUILD)/cd.o
	$(RTL_CXX) -Wall -Wextra -I. -isystem $(RTL_BUILD)/mdec -isystem $(RTL_BUILD)/cd -c $< -o $@

$(RTL_BUILD)/cosim: $(BENCH) $(addprefix $(RTL_BUILD)/,shim.o mdec.o cd.o) $(RUNTIME) $(BUILD)/libpsxfmv.a
	$(CXX) $(CFLAGS) $(LDFLAGS) $^ $(LIBS) -o $@

CAPTURES := $(wildcard $(or $(PSXFMV_TEST_DATA),../shared)/captures)
COSIM := $(RTL_BUILD)/cosim --trace $(RTL_BUILD)/mismatch
SHORT_RUN := --longest 1300000 --frame --mdec 4 --cd 1 vectors/suites $(CAPTURES)

cosim-short: $(RTL_BUILD)/cosim
	$(COSIM) $(SHORT_RUN)

cosim: $(RTL_BUILD)/cosim
	$(COSIM) --frame --mdec 20 --cd 4 vectors/suites $(CAPTURES)

cosim-long: $(RTL_BUILD)/cosim
	$(COSIM) --mdec 300 --cd 30

cosim-coverage:
	rm -rf $(BUILD)/coverage/runs
	mkdir -p $(BUILD)/coverage/runs
	$(MAKE) RTL_BUILD=$(BUILD)/coverage VERILATOR_FLAGS=--coverage-line SHORT_RUN='--mdec 4 --cd 4' \
	    RTL_CXXFLAGS='-O2 -DCOVERAGE_FOLDER=\"$(BUILD)/coverage/runs\"' cosim-short
	verilator_coverage --write $(BUILD)/coverage/all.dat $(BUILD)/coverage/runs/*.dat
	scripts/rtl-coverage.sh $(BUILD)/coverage/all.dat

cosim-faults: $(RTL_BUILD)/cosim
	python3 tests/mutations/run_rtl.py $(BUILD)

synth: | $(filter setup,$(MAKECMDGOALS))
	$(call need,yosys)
	@mkdir -p $(RTL_BUILD)
	@scripts/synth.sh $(RTL_BUILD) mdec $(MDEC_RTL)
	@scripts/synth.sh $(RTL_BUILD) cd_decoder $(CD_RTL)

lint-rtl: $(BENCH) $(RTL_BUILD)/shim.o
	verilator --lint-only -Wall --top-module mdec_bench rtl_ref/bench/mdec_bench.v $(MDEC_RTL)
	verilator --lint-only -Wall --top-module cd_bench rtl_ref/bench/cd_bench.v $(CD_RTL)
	clang-tidy --quiet rtl_ref/bench/shim.cpp -- -std=c++17 -I. -isystem $(VERILATOR_INCLUDE) \
	    -isystem $(VERILATOR_INCLUDE)/vltstd -isystem $(RTL_BUILD)/mdec -isystem $(RTL_BUILD)/cd
