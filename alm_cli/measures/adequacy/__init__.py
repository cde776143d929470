"""Cash-flow testing: whether the assets held are enough, once every net flow is reinvested or borrowed.

The method is that of the chapter Methods of analyzing cash flows to test for reserve adequacy, sections 2 and 3.
"""
