"""Format the table, and get it out.

    formats   write the report, CSV or C
    output    write to the file or the stream that -o names
    console   keep all else off stdout, and write to stderr
"""
