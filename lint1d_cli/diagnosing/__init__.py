"""Find where f fails or has lost its digits, and say what to write instead.

    walk       close in on a point from far away, to find f's limit there
    lone       choose the samples to walk to, and tell which are wrong
    guards     word the guard for such a point
    pole       find a pole that only rounding hides, and a way round it
    remedies   say what to do about a failure

The search is a heuristic, so it never changes an entry or a figure.  It may
put a sentence in place of advice or figures, or have a wrong table refused,
which --article still writes.  It may call a formula anywhere.  Beyond the
table, a wrapped Python function fails, which no message may report.
"""
