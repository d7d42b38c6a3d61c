"""Steps in time, for every transient: layers, networks and cross-sections.

A solver supplies one attempt at a step, with its error. The rest is here:

    controller   chooses each step's size, and tries again until its error is small enough
    budget       bounds the work, and tells early which times are out of reach
    cycles       finds when a schedule that repeats has settled, and skips cycles on the way there

Nothing here knows which times are asked for, so a result never depends on the cells calculated before it.
"""
