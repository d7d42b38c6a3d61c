"""A calculation note of a workbook: `entries` finds the calls, `page` writes them, and `figures` draws sections."""
