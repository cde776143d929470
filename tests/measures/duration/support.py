"""Cash flows that the tests of duration and of immunisation share."""

FLOWS = {1: 20, 4: 30, 9: 50}
