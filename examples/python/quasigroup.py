"""Completes a quasigroup, and counts the completions."""

import hallset
import numpy as np

GIVEN = np.array(
    [
        [1, 0, 0, 0, 5, 0],
        [0, 0, 4, 0, 0, 1],
        [0, 4, 0, 6, 0, 0],
        [4, 0, 0, 0, 2, 0],
        [0, 6, 0, 2, 0, 0],
        [0, 0, 2, 0, 0, 5],
    ]
)

model = hallset.Model()
square = np.array(model.int_vars(GIVEN.shape, 1, len(GIVEN)))
model.post(hallset.all_different_matrix(square))
model.post(cell == symbol for cell, symbol in zip(square[GIVEN > 0], GIVEN[GIVEN > 0], strict=True))

print(model.solve()[square])
print(model.count().solution_count, "completions")
