# dvipdf -P proof: a quick look. Nothing is generated, and nothing that is missing stops the job.

missing_font: stand-in
make_fonts: false
draft_figures: true
preflight: false
compression: 1

# A copy of this file can name virtual fonts of its own, so that one TFM serves proof and camera copy:
# paths:
#   vf: [proof-fonts]
