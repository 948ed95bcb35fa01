# make install | uninstall | deb | check-install. See docs/install.md.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
ZSHDIR ?= $(PREFIX)/share/zsh/site-functions

VERSION := $(shell sed -n 's/.*define PSXFMV_VERSION "\(.*\)"/\1/p' include/psxfmv/version.h)
# Callers own the chips' structs, whose members may change with any minor release.
ABI := $(basename $(VERSION))

.PHONY: install uninstall deb check-install

LIBRARIES := libpsxfmv libpsxfmv-model
SHARED := $(LIBRARIES:%=$(BUILD)/%.so.$(VERSION))
MODEL_OBJECTS := $(call objects,model)
HEADERS := $(wildcard include/psxfmv/*.h)

$(BUILD)/libpsxfmv-model.a: $(MODEL_OBJECTS)
	rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/%.exports: $(BUILD)/%.a $(HEADERS) packaging/exports.sh
	CC='$(CC)' packaging/exports.sh $< $(HEADERS) >$@

$(BUILD)/libpsxfmv.so.$(VERSION): $(LIBRARY_OBJECTS)
$(BUILD)/libpsxfmv-model.so.$(VERSION): $(MODEL_OBJECTS)
$(BUILD)/libpsxfmv-model.so.$(VERSION): private LIBS :=
$(SHARED): $(BUILD)/%.so.$(VERSION): $(BUILD)/%.exports
	$(CC) $(CFLAGS) $(LDFLAGS) -shared -Wl,-soname,$*.so.$(ABI),--version-script,$<,-z,defs \
	    -Wl,-Bsymbolic-functions $(filter %.o,$^) $(LIBS) -o $@

$(BUILD)/help.tsv: $(BUILD)/psxfmv packaging/help-table.sh
	packaging/help-table.sh $< >$@

# Each is a template, with lines in it that a script writes from that table.
$(BUILD)/psxfmv.1: packaging/manual.awk $(BUILD)/help.tsv packaging/manual.man
$(BUILD)/psxfmv.bash: packaging/bash.awk $(BUILD)/help.tsv packaging/completion.bash
$(BUILD)/psxfmv.zsh: packaging/zsh.awk $(BUILD)/help.tsv packaging/completion.zsh
FROM_HELP := $(addprefix $(BUILD)/psxfmv.,1 bash zsh)
$(FROM_HELP): packaging/template.awk
	awk -v version=$(VERSION) -f $< -f $(filter-out $<,$^) >$@

INSTALLED := $(BUILD)/psxfmv $(LIBRARIES:%=$(BUILD)/%.a) $(SHARED) $(FROM_HELP)
INSTALL_SH = BUILD='$(BUILD)' VERSION=$(VERSION) ABI=$(ABI) LIBS='$(LIBS)' DESTDIR='$(DESTDIR)' \
             PREFIX='$(PREFIX)' LIBDIR='$(LIBDIR)' ZSHDIR='$(ZSHDIR)' packaging/install.sh

install: $(INSTALLED)
	$(INSTALL_SH) install

uninstall:
	$(INSTALL_SH) uninstall

deb: private override DESTDIR = $(BUILD)/deb/debian/psxfmv
deb: private override PREFIX = /usr
deb: private override LIBDIR = /usr/lib/$(shell dpkg-architecture -qDEB_HOST_MULTIARCH)
deb: private override ZSHDIR = /usr/share/zsh/vendor-completions
deb: $(INSTALLED)
	@command -v dpkg-shlibdeps >/dev/null || { echo 'this needs the package dpkg-dev; make setup deb installs it' >&2; exit 1; }
	rm -rf $(BUILD)/deb $(BUILD)/psxfmv_*.deb
	$(INSTALL_SH) install
	CC='$(CC) $(CPPFLAGS)' AVCODEC='$(AVCODEC)' packaging/deb.sh $(BUILD) $(VERSION) $(ABI)

check-install: deb $(BUILD)/demo-output/clip.str $(EXAMPLES)
	CC='$(CC)' MAKE='$(MAKE)' tests/release/check-install.sh $(BUILD)
