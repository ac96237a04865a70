"""The SAM: the role of each account, and its repair, aggregation and balance."""
