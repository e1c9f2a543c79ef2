"""The commands dvipdf and dvipdf-font: they read arguments, run a job and print its messages."""
