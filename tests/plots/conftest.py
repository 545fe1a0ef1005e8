import matplotlib.pyplot as plt
import pytest


@pytest.fixture(autouse=True)
def _never_shown(monkeypatch):
    monkeypatch.setattr(plt, "show", pytest.fail)
    yield
    plt.close("all")
