"""Episodes on many courses in one sea: one screen, one set of fields and of runs, an answer each.

Units and shapes are those of `episodes`. Unless it says otherwise, an array here is (course,).
"""
