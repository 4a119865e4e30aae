"""The modules that pickles of 0.1 name, and that have moved since."""

import sys

from ._graph import names
from ._results import cut, dominator_tree, hierarchy

_MOVED = {"_names": names, "_hierarchy": hierarchy, "_cuts": cut, "_structure": dominator_tree}

sys.modules.update({f"{__package__}.{old}": module for old, module in _MOVED.items()})
