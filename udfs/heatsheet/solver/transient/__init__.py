"""Transient conduction with exact solutions."""
