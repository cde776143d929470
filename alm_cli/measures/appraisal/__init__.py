"""The appraisal value of a company, after appendix A of L. J. Halliwell's paper on the valuation of cash flows."""
