import plotly.graph_objects as go
import pytest

from baraza.pages import session, widgets
from support.workshops import open_host


@pytest.fixture(autouse=True)
def valid_charts(monkeypatch):
    """Pages skip Plotly's validation for speed, so it happens here."""
    show = widgets.chart
    monkeypatch.setattr(
        widgets, "chart", lambda figure, *rest, **options: show(go.Figure(figure.to_dict()), *rest, **options)
    )


@pytest.fixture
def host(tmp_path, monkeypatch):
    opened = open_host(tmp_path)
    monkeypatch.setattr(session, "host", lambda: opened)
    yield opened
    opened.store.close()
