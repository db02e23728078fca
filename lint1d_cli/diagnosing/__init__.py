"""Find where f fails or has lost its digits, and say what to write instead.

    walk       close in on a point from far away, to find f's limit there
    lone       choose the samples to walk to, and tell which are wrong
    guards     word the guard for such a point
    pole       find a pole that a sample misses only by rounding
    remedies   say what to do about a failure

The search is a heuristic, so it may only add a sentence.  That may stand in
place of advice, or of figures that would mean nothing.  It never changes an
entry or a figure.  It may call a formula anywhere, but a Python function only
within the table: beyond it, the wrapped f fails, which no message may report.
"""
