"""Whatever runs the pipeline more than once, or sets results side by side over time."""
