"""What a run reports of its own scenarios: their tests, their chart and the paths themselves."""
