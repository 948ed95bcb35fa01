# make amalgamation | check-amalgamation. See docs/library.md.

AMALGAMATION := $(BUILD)/amalgamation
MODEL_SOURCES := $(call sources,model)

.PHONY: amalgamation check-amalgamation

amalgamation: $(AMALGAMATION)/psxfmv_model.c $(AMALGAMATION)/psxfmv_model.h

$(AMALGAMATION)/psxfmv_model.c $(AMALGAMATION)/psxfmv_model.h: $(AMALGAMATION)/psxfmv_model.%: \
        packaging/amalgamate.awk LICENSE $(shell find model include -name '*.[ch]')
	@mkdir -p $(@D)
	awk -f $< -v part=$* -v version=$(VERSION) $(MODEL_SOURCES) >$@

check-amalgamation: amalgamation | $(filter setup,$(MAKECMDGOALS))
	WARNINGS='$(WARNINGS)' LANGUAGE='$(LANGUAGE)' tests/release/check-amalgamation.sh $(AMALGAMATION)
