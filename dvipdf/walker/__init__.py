"""DVI and VF commands to glyph runs, rules and specials."""
