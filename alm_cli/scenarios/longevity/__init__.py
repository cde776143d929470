"""The risk that a table of mortality, or of lapses, is wrong for everyone at once."""
