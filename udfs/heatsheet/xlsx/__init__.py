"""The .xlsx format: its package, sheets, addresses and formulas. Nothing here calculates."""
