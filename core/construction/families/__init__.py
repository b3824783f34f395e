"""Families: classes joined by the moves that treat a position as a string of atoms.

The atoms are the position's bits if the size is a power of 2, and else its base-N digits. The
extra moves permute atoms, reflect one, and add a linear function of them to all members.

Turning a member commutes with all of these. So fix π and divide out the linear offsets: what
remains of a normal form is a *node*. The moves that keep each digit whole sort nodes into
*orbits*. A family is the orbits of all the presentations of any one of its sets.
"""
