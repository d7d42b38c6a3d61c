"""A fluid along a level pipe or a round duct:

    ṁ·dh/dx = −q′(x)        dp/dx = −friction(x)

Its parts are:

    flows       the stream at one place, in one phase or two: its film and its friction
    losses      q′, from the balance of the film, the layers and the boundary outside
    marching    integrates them from one change of phase to the next
    functions   PIPE_LINE
"""
