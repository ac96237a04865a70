"""CasADi expressions as fast functions of numpy vectors, and their exact sparse Jacobian."""

from __future__ import annotations

import casadi
import numpy as np
from scipy import sparse

from isim_py.engine.array import Floats

_MOST_INPUTS_TO_EXPAND = 2_500
"""A small system spends its time starting each vector operation, so it runs several times faster as scalar ones."""


class Function:
    """The non-zeros of an expression, from the inputs. Buffers spare the cost of converting to CasADi's types."""

    def __init__(self, arguments: list[casadi.MX], expression: casadi.MX, constants: Floats) -> None:
        self._function = casadi.Function("f", arguments, [expression])
        if arguments[0].numel() <= _MOST_INPUTS_TO_EXPAND:
            self._function = self._function.expand()
        self._inputs = np.full(arguments[0].numel(), np.nan)
        self._constants = constants
        self._result = np.zeros(expression.nnz())
        self._buffer, self._evaluate = self._function.buffer()
        self._buffer.set_arg(0, self._inputs.data)
        self._buffer.set_arg(1, self._constants.data)
        self._buffer.set_res(0, self._result.data)

    def __call__(self, inputs: Floats) -> Floats:
        """The last result is kept, since solving and checking ask for the same one."""
        if (inputs != self._inputs).any():
            self._inputs[:] = inputs
            self._evaluate()
        return self._result.copy()

    def forget(self) -> None:
        self._inputs[:] = np.nan


class Jacobian:
    def __init__(
        self, arguments: list[casadi.MX], residual: casadi.MX, variables: casadi.MX, constants: Floats
    ) -> None:
        matrix = casadi.jacobian(residual, variables)
        self._nonzeros = Function(arguments, matrix, constants)
        self.forget = self._nonzeros.forget
        self._shape = matrix.shape
        self._columns, self._rows = (np.array(part) for part in matrix.sparsity().get_ccs())

    def __call__(self, inputs: Floats) -> sparse.csc_array:
        return sparse.csc_array((self._nonzeros(inputs), self._rows, self._columns), shape=self._shape)
