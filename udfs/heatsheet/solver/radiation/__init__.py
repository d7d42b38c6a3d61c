"""Black bodies, view factors and grey enclosures."""
