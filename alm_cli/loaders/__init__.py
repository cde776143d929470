"""Files to typed inputs, all on one table reader."""
