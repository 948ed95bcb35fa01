# The Verilog's part of the Makefile. Nothing else needs Verilator or Yosys.

MDEC_RTL ?= $(wildcard rtl_ref/mdec/*.v)
CD_RTL ?= $(wildcard rtl_ref/cd/*.v)
RTL_BUILD ?= $(BUILD)/rtl
RTL_CXXFLAGS ?= $(CFLAGS)
VERILATOR_FLAGS ?=

# Verilator's runtime, and the C++ that it writes, are slow to compile and are not ours to check.
# Another BUILD that is given SAME_DESIGN uses this one's.
RUNTIME_BUILD ?= $(BUILD)/obj/verilator
DESIGN_BUILD ?= $(RTL_BUILD)
DESIGN_CXXFLAGS ?= $(RTL_CXXFLAGS)
SAME_DESIGN = RUNTIME_BUILD=$(RUNTIME_BUILD) DESIGN_BUILD=$(DESIGN_BUILD) DESIGN_CXXFLAGS='$(DESIGN_CXXFLAGS)'

need = @command -v $(1) >/dev/null || { echo "this needs the package $(1); make setup installs it" >&2; exit 1; }
VERILATOR_INCLUDE = $(shell verilator --getenv VERILATOR_ROOT)/include
RTL_CXX = $(CXX) -std=c++17 -isystem $(VERILATOR_INCLUDE) -isystem $(VERILATOR_INCLUDE)/vltstd
RUNTIME := $(addprefix $(RUNTIME_BUILD)/,verilated.o verilated_cov.o verilated_fst_c.o verilated_threads.o)
DESIGN := $(DESIGN_BUILD)/mdec.o $(DESIGN_BUILD)/cd.o
BENCH := $(call objects,rtl_ref/bench demo/clip_picture.c vectors/generate/random.c)

.PHONY: cosim cosim-short cosim-long cosim-coverage cosim-faults synth lint-rtl

$(RUNTIME): $(RUNTIME_BUILD)/%.o: | $(filter setup,$(MAKECMDGOALS))
	$(call need,verilator)
	@mkdir -p $(@D)
	$(CXX) -std=c++17 -O1 -w -I$(VERILATOR_INCLUDE) -I$(VERILATOR_INCLUDE)/vltstd -c $(VERILATOR_INCLUDE)/$*.cpp -o $@

# This file changes with the list of sources, so that another design is built again.
$(DESIGN_BUILD)/%.sources: ALWAYS
	@mkdir -p $(@D)
	@echo '$(SOURCES) $(VERILATOR_FLAGS)' | cmp -s - $@ || echo '$(SOURCES) $(VERILATOR_FLAGS)' >$@

$(DESIGN_BUILD)/mdec.%: SOURCES = $(MDEC_RTL)
$(DESIGN_BUILD)/cd.%: SOURCES = $(CD_RTL)
$(DESIGN_BUILD)/mdec.o: $(MDEC_RTL)
$(DESIGN_BUILD)/cd.o: $(CD_RTL)
$(DESIGN): $(DESIGN_BUILD)/%.o: rtl_ref/bench/%_bench.v $(DESIGN_BUILD)/%.sources \
        rtl_ref/rtl.mk | $(filter setup,$(MAKECMDGOALS))
	$(call need,verilator)
	rm -rf $(DESIGN_BUILD)/$*
	verilator --cc -O3 -Wno-fatal --x-initial unique --trace-fst --timescale 1ns/1ns $(VERILATOR_FLAGS) \
	    --Mdir $(DESIGN_BUILD)/$* --top-module $*_bench $< $(SOURCES)
	cat $(DESIGN_BUILD)/$*/*.cpp | $(RTL_CXX) $(DESIGN_CXXFLAGS) -w -I$(DESIGN_BUILD)/$* -x c++ -c - -o $@

$(RTL_BUILD)/shim.o: rtl_ref/bench/shim.cpp rtl_ref/bench/pins.h $(DESIGN)
	@mkdir -p $(@D)
	$(RTL_CXX) $(RTL_CXXFLAGS) -Wall -Wextra -I. -isystem $(DESIGN_BUILD)/mdec -isystem $(DESIGN_BUILD)/cd -c $< -o $@

$(RTL_BUILD)/cosim: $(BENCH) $(RTL_BUILD)/shim.o $(DESIGN) $(RUNTIME) $(BUILD)/libpsxfmv.a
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
	    -isystem $(VERILATOR_INCLUDE)/vltstd -isystem $(DESIGN_BUILD)/mdec -isystem $(DESIGN_BUILD)/cd
