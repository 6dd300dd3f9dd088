# Run by `make proof` in the folder above. Everything made goes into build/.
PYTHON ?= python3
SOURCES := $(wildcard exchange/*.v relocate/*.v model/*.v)
OBJECTS := $(SOURCES:%.v=build/%.vo)
COMPARISONS := on_hold changed_kernel certificates relocate

.PHONY: all audit $(COMPARISONS)
.DELETE_ON_ERROR:

all: audit $(COMPARISONS)

$(COMPARISONS): audit build/model/driver
	@$(PYTHON) -m compare $@

audit: $(OBJECTS)
	@sh audit.sh $(SOURCES)

build/%.vo: %.v
	@echo coqc $<
	@mkdir -p $(@D)
	@cd build && coqc -q -noglob -Q . Proofs -o $*.vo ../$<

build/model/driver: model/driver.ml build/model/Extract.vo
	@cp $< $(@D)
	cd $(@D) && ocamlopt -o driver proved.mli proved.ml driver.ml

build/dependencies: $(SOURCES)
	@mkdir -p build
	@coqdep -Q . Proofs $^ | sed -E 's,(\./)?([a-z]+/[A-Za-z]+\.vo),build/\2,g' > $@

include build/dependencies
