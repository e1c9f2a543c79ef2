"""The former names of the accessors in formats.pdf.values."""

from dvipdf.formats.pdf import values

entries_of, number_of, numbers_of = values.require_dictionary, values.require_number, values.require_numbers
