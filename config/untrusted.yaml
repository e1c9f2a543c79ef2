# dvipdf -P untrusted: for a stranger's documents, as on a server.
# Metafont is never run, nothing outside the allowed folders is read,
# and a document gets little time and memory.

make_fonts: false
read_outside_folders: false

limits:
  postscript_seconds: 5
  postscript_megabytes: 128
  postscript_stack: 100000
  postscript_depth: 1000
  postscript_path_points: 500000
  image_pixels: 40000000
  input_megabytes: 64
  embedded_megabytes: 128
  virtual_depth: 8
  virtual_commands: 10000
  job_seconds: 60
  job_megabytes: 1024
