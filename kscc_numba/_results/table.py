"""A result as a table, which `to_frame` and the command line's CSV share."""

from typing import Any

from numpy.typing import NDArray

from .._runtime.checks import import_extra


class Tabular:
    """Gives a result with named columns its DataFrame."""

    def _columns(self) -> dict[str, NDArray[Any]]:
        raise NotImplementedError

    def to_frame(self) -> Any:
        """Return a pandas DataFrame with the columns of the command line's CSV."""
        return import_extra("pandas", "pandas").DataFrame(self._columns(), copy=True)


def element_columns(elements: NDArray[Any]) -> dict[str, NDArray[Any]]:
    """Return the columns for a flat array of vertices, or for edges as rows (source, target)."""
    if elements.ndim == 1:
        return {"vertex": elements}
    return {"source": elements[:, 0], "target": elements[:, 1]}
