"""The central estimate: the present value of the expected payments, with no margin for risk."""
