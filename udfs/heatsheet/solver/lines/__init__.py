"""A fluid along a level pipe or a round duct:

    ṁ·dh/dx = −q′(x)        dp/dx = −friction(x)

`wall` finds q′ from the film, the layers and the boundary outside. `flows` has the film and the friction of one
phase and of two. `marching` integrates them from one change of phase to the next, and `functions` is PIPE_LINE.
"""
