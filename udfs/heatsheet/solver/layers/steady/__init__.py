"""The exact steady state of a stack of layers.

wall        conducts from one face to the other, and knows the layers' limits. PIPE_LINE uses it too
kirchhoff   solves rows of cases between `plain` boundaries: fixed, or a flux, a constant h and radiation
surfaces    first settles any face whose h follows its temperature, and puts a plain film in its place
"""
