"""The work behind dvipdf-font: compiling, converting and showing fonts."""
