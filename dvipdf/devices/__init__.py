"""The output formats, each a Device."""
