"""Simulated histories that several tests share."""

import numpy as np
from scipy.signal import lfilter


def reverting(shocks, speed, volatility, step):
    kept = np.exp(-speed * step)
    return lfilter([volatility * np.sqrt((1 - kept**2) / (2 * speed))], [1, -kept], shocks, axis=0)


def holds(interval, truth):
    return interval.low <= truth <= interval.high
