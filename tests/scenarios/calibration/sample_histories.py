"""The calibration of histories, as several tests run it."""

from tests.support import alm, write


def calibrated(*flags, **sections):
    return alm("calibrate", write("c.yaml", sections), *flags)
