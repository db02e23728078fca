"""Find where f fails or has lost its digits, and say what to write instead.

    walk       close in on a point from far away, to find f's limit there
    lone       choose the samples to walk to, and tell which are wrong
    guards     word the guard for such a point
    remedies   say what to do about a failure
"""
