"""Cash-flow testing: are the assets held enough, once every flow is reinvested or borrowed?"""
