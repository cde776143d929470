"""How a measure names and shows its figures. All of it works from result tables, so saved results serve too."""
