"""Workbooks and tables of cases, with no spreadsheet program."""
