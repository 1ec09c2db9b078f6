import importlib
from pathlib import Path

import pytest


@pytest.fixture
def models(monkeypatch):
    """Models in a module that worker processes can import too."""
    monkeypatch.syspath_prepend(Path(__file__).parent)
    return importlib.import_module("campaign_models")
