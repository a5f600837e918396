"""Proofreading a scan without running it: which BASIC was most likely printed where this text was read?

A reading costs what its slips cost (`spelling`, `prose`) and what its pieces cost as BASIC (`judge`), by the
`customs` of all programs and the `usage` of this one. It must be grammatical (`progress`). `decoder` finds
the cheapest for one line, and `proofreading` does so for a whole listing, learning its habits as it goes.
"""
