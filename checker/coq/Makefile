# Builds the library. Other developments find it with `-Q THIS_FOLDER Tsbtor`.
COQC ?= coqc
COQDEP ?= coqdep
SOURCES := $(wildcard *.v)

all: $(SOURCES:.v=.vo)

%.vo: %.v
	$(COQC) -q -noglob -Q . Tsbtor $<

.depend: $(SOURCES)
	$(COQDEP) -Q . Tsbtor $^ > $@

clean:
	rm -f *.vo *.vok *.vos .*.aux .*.cache .depend

.PHONY: all clean
.DELETE_ON_ERROR:
include .depend
