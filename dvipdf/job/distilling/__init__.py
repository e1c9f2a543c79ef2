"""PostScript and EPS files as the source of a job's pages."""
