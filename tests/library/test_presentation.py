import matplotlib
import pytest

from hffavrp.presentation import html
from hffavrp.presentation.figures import drawn, render


def draw(figure):
    figure.subplots().plot([0, 1])


def test_a_figure_shows_in_jupyter_as_it_is_saved(tmp_path):
    formatters = pytest.importorskip("IPython.core.formatters")
    with matplotlib.rc_context({"font.size": 20}):
        figure = drawn(draw)
        shown, _ = formatters.DisplayFormatter().format(figure)
        assert matplotlib.rcParams["font.size"] == 20
    assert shown["image/png"] == render(draw) and "text/html" not in shown
    figure.savefig(tmp_path / "figure.pdf")
    assert (tmp_path / "figure.pdf").read_bytes().startswith(b"%PDF")


def test_text_stays_text_in_html():
    assert html.paragraph("<i>&$x$") == "<p>&lt;i&gt;&amp;<span>$</span>x<span>$</span></p>"
