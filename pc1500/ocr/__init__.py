"""Proofreading a scan without running it: which BASIC was most likely printed where this text was read?

Its input is a likelihood for each character that may have been printed in each cell: from a `picture`, or for
OCR text from the `look_alikes`. A reading costs what its slips cost (`spelling`, `text_spelling`, `prose`)
and what its pieces cost as BASIC (`scorer`), by the `bigrams` of all programs and the `usage` of this one. It
must be grammatical (`parsing`). `decoder` finds the cheapest for one line, and `proofreading` for a listing.

A cost is minus the logarithm of a chance. A weight is marked "counted" if it comes from real programs or
scans, and "tuned" if it was set by trial on the 1984 scan and the tuning set of tests/benchmarks/mend.py.
"""
