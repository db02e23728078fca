"""Fit the table, within its limits and its type.

    grid        place the nodes, and find the one that a pin means
    checked_f   say where f failed
    remedies    say what to do about that
    lone        find the samples that stand alone, as at a 0/0 point
    guards      work out and word the guard for such a point
    table       build y*, and variants of it
    limits      fit y* within the limits that the user set
    storage     round a table to the type that will store it
"""
