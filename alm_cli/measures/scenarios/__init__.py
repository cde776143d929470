"""What a run reports of its own scenarios: their martingale test, their chart and the paths themselves."""
