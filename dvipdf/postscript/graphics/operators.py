"""All graphics operators, in one table."""

from typing import Final

from dvipdf.postscript.graphics import matrices
from dvipdf.postscript.objects import OperatorTable

OPERATORS: Final = OperatorTable(matrices.OPERATORS)
