# Rebuilds the fonts and DVI files from their sources. This needs TeX; converting them does not.
VPTOVF = ../.venv/bin/dvipdf-font vptovf

all: demo.dvi profiles.dvi dots.2880pk

dots.tfm dots.2880pk &: dots.mf
	mf '\mode=ljfour; mag=4.8; batchmode; input dots'
	../.venv/bin/dvipdf-font convert dots.2880gf dots.2880pk
	rm dots.2880gf dots.log

banner.tfm banner.vf &: banner.vpl dots.tfm
	$(VPTOVF) banner.vpl banner.vf banner.tfm

title.tfm: proof-fonts/title.vpl camera-fonts/title.vpl
	$(VPTOVF) proof-fonts/title.vpl proof-fonts/title.vf title.tfm
	$(VPTOVF) camera-fonts/title.vpl camera-fonts/title.vf title.tfm

demo.dvi: banner.tfm
profiles.dvi: title.tfm

%.dvi: %.tex
	SOURCE_DATE_EPOCH=0 FORCE_SOURCE_DATE=1 tex -interaction=batchmode $<
	rm $*.log
