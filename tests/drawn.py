"""Finding what a figure draws."""

from xml.etree import ElementTree

from monotrend.reports.figures.saving import rendered


def marks(figure):
    """What is drawn, by its entry in a legend."""
    return {
        name: mark
        for axes in figure.axes
        for mark, name in zip(*axes.get_legend_handles_labels(), strict=True)
    }


def mark(figure, start):
    (found,) = (mark for name, mark in marks(figure).items() if name.startswith(start))
    return found


def texts(figure):
    svg = ElementTree.fromstring(rendered(figure, "svg"))
    return [text.text for text in svg.iter("{http://www.w3.org/2000/svg}text")]
