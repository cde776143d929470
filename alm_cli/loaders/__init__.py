"""The one table reader, which accounts for every cell and reads each input once.

A file is opened as a `Source`, which gives `Sheet`s of `Cells`. A `Table` is found in a sheet by its headings, and
gives `Column`s, from which numbers, dates, times, amounts and rates are read. A part's own loader drives these steps,
and `InputReader` then reports whatever that loader left unused.
"""
