from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


@pytest.fixture(scope="session")
def shared():
    """The folder of published graphs beside the checkout, which is not part of the project."""
    folder = ROOT.parent / "shared"
    if not (folder / "graphs" / "expected.tsv").exists():
        pytest.skip("the published graphs are not here")
    return folder
