"""A linear recursion over time, taken several steps at once as matrix products.

That is several times quicker than a pass over the paths for each term, and leaves other threads free to run.
"""

from collections.abc import Sequence

import numpy as np

from alm_cli.arrays import Paths

_STEPS_PER_CHUNK = 8
"""The number of steps in one matrix product. The work per step grows with it, while the number of calls falls."""


class LinearSteps:
    """The recursion (new states, output) = M (states, normals, 1), which starts from states of 0.

    `steps` holds the matrix M of each step. The steps are grouped in chunks, and the last chunk is padded with zeros.
    A chunk's inputs are the states at its start, then all its normals from each source in turn, and then 1.
    """

    def __init__(self, steps: Paths) -> None:
        self._step_count = len(steps)
        self._state_count = steps.shape[1] - 1
        self._chunk_matrices = _chunk_matrices(steps)

    def run(self, normals: Sequence[Paths]) -> tuple[list[Paths], Paths]:
        """Each state at every grid point, and the output of every step. `normals` has an array for each source."""
        path_count = normals[0].shape[1] if normals else 1
        padded_step_count = len(self._chunk_matrices) * _STEPS_PER_CHUNK
        ones = np.ones((1, path_count))
        padding = np.zeros((padded_step_count - self._step_count, path_count))
        inputs = np.empty((self._chunk_matrices.shape[-1], path_count))

        # The results are by variable, grid point and path. The last variable is the output.
        results = np.empty((self._state_count + 1, padded_step_count + 1, path_count))
        results[:, 0] = 0
        for chunk, matrices in enumerate(self._chunk_matrices):
            start = chunk * _STEPS_PER_CHUNK
            stop = start + _STEPS_PER_CHUNK
            chunk_normals = []
            for source in normals:
                chunk_normals.append(source[start:stop])
                if stop > self._step_count:
                    chunk_normals.append(padding)
            np.concatenate([results[:-1, start], *chunk_normals, ones], out=inputs)
            np.matmul(matrices, inputs, out=results[:, start + 1 : stop + 1])

        states = list(results[:-1, : self._step_count + 1])
        outputs = results[-1, 1 : self._step_count + 1]
        return states, outputs


def _chunk_matrices(steps: Paths) -> Paths:
    """The coefficients of each variable on its chunk's inputs, by chunk, variable, step within the chunk and input.

    They come from running the recursion on the unit vectors of the inputs.
    """
    state_count = steps.shape[1] - 1
    source_count = steps.shape[2] - state_count - 1
    input_count = state_count + source_count * _STEPS_PER_CHUNK + 1
    unit_vectors = np.eye(input_count)

    padding_count = -len(steps) % _STEPS_PER_CHUNK
    padded_steps = np.pad(steps, ((0, padding_count), (0, 0), (0, 0)))
    chunks = padded_steps.reshape(-1, _STEPS_PER_CHUNK, *steps.shape[1:])

    matrices = np.empty((len(chunks), state_count + 1, _STEPS_PER_CHUNK, input_count))
    states = unit_vectors[:state_count]
    for step in range(_STEPS_PER_CHUNK):
        normal_positions = range(state_count + step, input_count - 1, _STEPS_PER_CHUNK)
        normals_and_one = unit_vectors[[*normal_positions, -1]]
        from_states = chunks[:, step, :, :state_count] @ states
        from_normals = chunks[:, step, :, state_count:] @ normals_and_one
        matrices[:, :, step] = from_states + from_normals
        states = matrices[:, :state_count, step]
    return matrices
