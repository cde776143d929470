"""What a run reports. Each measure has a folder, with its keys, its mathematics and its presentation."""
