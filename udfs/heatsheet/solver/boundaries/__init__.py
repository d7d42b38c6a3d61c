"""What lies outside a solid's surface. Layers, networks, cross-sections and lines all take the same boundaries.

A boundary is a text, so that it fits in a cell. It goes through these forms:

    functions       BC_CONVECTION(10, 25) writes the text "convection(h=10; T_inf=25)"
    texts           reads a text into a Boundary: a sum of Terms, each of which may follow a schedule
    kinds           a subclass of Term for each kind, with its text, its flux and its cautions
    laws            turns the Terms of one instant into a Law, whose `inflow(T)` is the flux into the surface

`search` finds the temperature at which a surface is in balance, and `balances` has the functions that ask it. `air` is
the heat lost to open air, `schedule_text` spells long schedules, and `timeline` cuts time into the segments in which
every boundary of a problem varies linearly.

>>> from heatsheet.solver.boundaries.texts import read_boundary
>>> read_boundary("outer", "convection(h=10; T_inf=25)").law().inflow(45.0)
(-200.0, 10.0)
"""
