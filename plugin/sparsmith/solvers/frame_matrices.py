"""The linear algebra of the frame solver: numpy for small frames, scipy's sparse LU for large ones.

Every matrix of a frame has the form AᵀkA, where A turns displacements into deformations of the members and
k is one stiffness for each deformation. Small frames never import scipy, which takes longer than they do.
"""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sparsmith.cores import one_thread

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]
Flags = NDArray[np.bool_]

_FEW_FREEDOMS = 60
"""Up to here, multiplying all the zeros of A is quicker than leaving them out."""


class Compatibility:
    """The matrix A, from its entries. Those with a negative column are left out."""

    def __init__(
        self, rows: Integers, columns: Integers, entries: Floats, shape: tuple[int, int], dense: bool
    ) -> None:
        kept = (columns >= 0) & (entries != 0)
        self.dense = dense
        self.size = shape[1]
        self.matrix: Any
        if dense:
            self.matrix = np.zeros(shape)
            self.matrix[rows[kept], columns[kept]] = entries[kept]
        else:
            from scipy.sparse import csr_array

            self.matrix = csr_array((entries[kept], (rows[kept], columns[kept])), shape=shape)

    def times(self, vectors: Floats, transposed: bool = False) -> Floats:
        """A, or its transpose, times a stack of matrices."""
        matrix = self.matrix.T if transposed else self.matrix
        if self.dense:
            return np.asarray(matrix @ vectors)
        first = np.moveaxis(vectors, -2, 0)
        product = matrix @ first.reshape(len(first), -1)
        return np.asarray(np.moveaxis(product.reshape(matrix.shape[0], *first.shape[1:]), 0, -2))

    @cached_property
    def _terms(self) -> tuple[Integers, Floats, Integers, Integers]:
        """The products of two entries of one row of A, with that row, in the order of their places in AᵀkA.

        Then the first product of each place; and those places, twice over, for the two triangles.
        """
        filled = self.matrix != 0
        columns = np.argsort(~filled, axis=1, kind="stable")[:, : filled.sum(axis=1).max()]
        entries = np.take_along_axis(self.matrix, columns, axis=1)
        rows, one, other = np.nonzero(np.triu(entries[:, :, None] * entries[:, None]))
        places = columns[rows, one] * self.size + columns[rows, other]
        order = np.argsort(places, kind="stable")
        places, firsts = np.unique(places[order], return_index=True)
        mirrored = places % self.size * self.size + places // self.size
        return (
            rows[order],
            (entries[rows, one] * entries[rows, other])[order],
            firsts,
            np.stack([places, mirrored]),
        )

    def assemble(self, stiffness: Floats) -> Any:
        """AᵀkA. Only a dense matrix of few freedoms takes a stack of stiffnesses."""
        if self.dense and self.size > _FEW_FREEDOMS:
            rows, products, firsts, places = self._terms
            matrix = np.zeros(self.size**2)
            matrix[places] = np.add.reduceat(stiffness[rows] * products, firsts)
            return matrix.reshape(self.size, self.size)
        if self.dense and stiffness.ndim == 1:
            return (self.matrix.T * stiffness) @ self.matrix
        if self.dense:
            # Statics leaves the drifts without stiffness, and sway all but those; a stack pays for each row.
            rows = np.flatnonzero(stiffness.reshape(-1, stiffness.shape[-1]).any(axis=0))
            matrix = self.matrix[rows]
            return (matrix.T * stiffness.take(rows, axis=-1)[..., None, :]) @ matrix
        return (self.matrix.T @ self.matrix.multiply(stiffness[:, None])).tocsc()

    def solve(self, stiffness: Floats, loads: Floats) -> Floats:
        """Displacements (..., freedoms, cases), with one factorisation for each set of stiffnesses."""
        if self.dense and self.size <= _FEW_FREEDOMS:
            return np.asarray(np.linalg.solve(self.assemble(stiffness), loads), dtype=float)
        stack = stiffness.shape[:-1]
        loads = np.broadcast_to(loads, (*stack, *loads.shape[-2:]))
        moved = np.empty(loads.shape)
        for design in np.ndindex(stack):
            matrix, own = self.assemble(stiffness[design]), loads[design]
            moved[design] = np.linalg.solve(matrix, own) if self.dense else _factorise(matrix).solve(own)
        return moved

    def is_positive_definite(self, stiffness: Floats) -> bool:
        """Whether every displacement takes work."""
        try:
            if self.dense:
                np.linalg.cholesky(self.assemble(stiffness))
                return True
            factors = _factorise(self.assemble(stiffness))
        except np.linalg.LinAlgError:
            return False
        return bool(np.array_equal(factors.perm_r, factors.perm_c) and (factors.U.diagonal() > 0).all())

    def softest_shape(self, stiffness: Floats, scale: Floats) -> tuple[float, Floats]:
        """The lowest eigenvalue of AᵀkA over the diagonal `scale`, if it is near zero, and its vector."""
        matrix, shift = self.assemble(stiffness), 1e-14 * scale
        shape = np.cos(np.arange(1, self.size + 1) ** 2.0) / np.sqrt(scale)
        if not self.dense:
            from scipy.sparse import diags_array

            factors = _factorise((matrix + diags_array(shift)).tocsc())
        for _ in range(2):
            push = scale * shape
            shape = np.linalg.solve(matrix + np.diag(shift), push) if self.dense else factors.solve(push)
            shape /= np.sqrt(scale @ shape**2)
        return float(stiffness @ (self.matrix @ shape) ** 2), shape

    def largest_ratios(self, stiffness: Floats, softening: Floats) -> Floats:
        """For each row g of `softening` (..., cases, deformations), the top eigenvalue of AᵀgA over AᵀkA."""
        ratios = np.zeros(softening.shape[:-1])
        used = np.flatnonzero(softening.reshape(-1, softening.shape[-1]).any(axis=0))
        touched = np.flatnonzero(abs(self.matrix[used]).sum(axis=0))
        if not touched.size:
            return ratios
        if self.dense:
            # Only the freedoms that the softening touches matter, which makes the eigenproblems small.
            flexibility = self.solve(stiffness, np.eye(self.size)[:, touched])[..., touched, :]
            try:
                root = np.linalg.cholesky(flexibility)
            except np.linalg.LinAlgError:
                values, vectors = np.linalg.eigh(flexibility)
                root = vectors * np.sqrt(np.maximum(values, 0))[..., None, :]
            shapes = (self.matrix[np.ix_(used, touched)] @ root)[..., None, :, :]
            reduced = (shapes.swapaxes(-1, -2) * softening[..., None, used]) @ shapes
            return np.asarray(np.maximum(np.linalg.eigvalsh(reduced)[..., -1], 0))
        for design in np.ndindex(stiffness.shape[:-1]):
            ratios[design] = self._sparse_ratios(stiffness[design], softening[design])
        return ratios

    def _sparse_ratios(self, stiffness: Floats, softening: Floats) -> Floats:
        from scipy.sparse.linalg import LinearOperator, eigsh

        matrix = self.assemble(stiffness)
        inverse = LinearOperator(matrix.shape, _factorise(matrix).solve, dtype=float)
        start = np.cos(np.arange(1, self.size + 1) ** 2.0)
        ratios = np.zeros(len(softening))
        for case in np.flatnonzero((softening > 0).any(axis=1)):
            # Adding the stiffness shifts the eigenvalues by one, so that those near zero converge too.
            shifted = self.assemble(softening[case] + stiffness)
            with one_thread():
                (top,) = eigsh(
                    shifted,
                    1,
                    matrix,
                    Minv=inverse,
                    which="LA",
                    v0=start,
                    tol=1e-5,
                    return_eigenvectors=False,
                )
            ratios[case] = max(top - 1, 0)
        return ratios


def _factorise(matrix: Any) -> Any:
    from scipy.sparse.linalg import splu

    try:
        with one_thread():
            return splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    except RuntimeError as error:
        raise np.linalg.LinAlgError(str(error)) from None
