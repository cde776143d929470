"""The measures that a run reports. Each has a folder, with its keys, its mathematics and its presentation."""
