# dvipdf -P untrusted: for a stranger's documents, as on a server.
# Metafont is never run, and a document gets little time and memory.

make_fonts: false

limits:
  postscript_seconds: 5
  postscript_megabytes: 128
  postscript_stack: 100000
  postscript_depth: 1000
  postscript_path_points: 500000
  image_pixels: 40000000
  input_megabytes: 64
  virtual_depth: 8
  virtual_commands: 10000
