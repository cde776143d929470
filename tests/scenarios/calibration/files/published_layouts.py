"""Histories in their publishers' layouts, which several tests share."""

import numpy as np

from alm_cli import pipeline
from tests.support import write

LEVELS = 100 * np.exp(np.cumsum(np.random.default_rng(0).normal(0.002, 0.003, 480)))
YEARS = [f"{1985 + n},{level}\n" for n, level in enumerate(LEVELS.reshape(-1, 12).mean(axis=1))]


def history(lines, heading="date,cpi\n", **options):
    file = write("h.csv", heading + "".join(lines))
    return pipeline.estimate({"calibration": {"inflation": {"file": file} | options}})


def levels(result):
    return result.history.values["calibration.inflation"][:, 0].tolist()


def stated(lines):
    return [float(line.split(",")[-1]) for line in lines]
