"""A linear recursion over time, taken several steps at once as matrix products.

That is several times quicker than a pass over the paths for each term, and leaves other threads free to run.
"""

from collections.abc import Sequence

import numpy as np

from alm_cli.arrays import Paths

_STEPS_AT_ONCE = 8  # The work per step grows with this, while the number of calls falls.


class LinearSteps:
    """`steps` has a matrix per step, from (states, normals, 1) at its start to (states, one output) at its end."""

    def __init__(self, steps: Paths) -> None:
        self._length, self._states = len(steps), steps.shape[1] - 1
        states, sources = self._states, steps.shape[2] - self._states - 1
        padded = np.pad(steps, ((0, -len(steps) % _STEPS_AT_ONCE), (0, 0), (0, 0)))
        chunks = padded.reshape(-1, _STEPS_AT_ONCE, *steps.shape[1:])
        unit = np.eye(states + sources * _STEPS_AT_ONCE + 1)
        # Each chunk's matrices come from running the recursion on the unit vectors of its inputs.
        self._matrices = np.empty((len(chunks), states + 1, _STEPS_AT_ONCE, len(unit)))
        for step in range(_STEPS_AT_ONCE):
            start = self._matrices[:, :states, step - 1] if step else unit[:states]
            shocks = unit[[*range(states + step, len(unit) - 1, _STEPS_AT_ONCE), -1]]
            self._matrices[:, :, step] = chunks[:, step, :, :states] @ start + chunks[:, step, :, states:] @ shocks

    def run(self, normals: Sequence[Paths]) -> tuple[list[Paths], Paths]:
        """Each state at every grid point, from 0, and the output of every step."""
        paths, rows = normals[0].shape[1] if normals else 1, len(self._matrices) * _STEPS_AT_ONCE + 1
        results = np.empty((self._states + 1, rows, paths))
        results[:, 0], one, unused = 0, np.ones((1, paths)), np.zeros((rows - 1 - self._length, paths))
        inputs = np.empty((self._matrices.shape[-1], paths))
        for start, matrices in zip(range(0, rows - 1, _STEPS_AT_ONCE), self._matrices, strict=True):
            stop = start + _STEPS_AT_ONCE
            shocks = (part for source in normals for part in (source[start:stop], unused)[: 1 + (stop > self._length)])
            np.concatenate([results[:-1, start], *shocks, one], out=inputs)
            np.matmul(matrices, inputs, out=results[:, start + 1 : stop + 1])
        return list(results[:-1, : self._length + 1]), results[-1, 1 : self._length + 1]
