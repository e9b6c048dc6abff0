"""Rerun the comparison with the peers: python -m benchmarks.evidence [STUDY ...] [--redraw]."""

import click

from . import figures, losses
from .studies import RESULTS, STUDIES, simulate


@click.command(help="Run the named studies, or all, then redraw the figures and list the losses.")
@click.argument("studies", nargs=-1, type=click.Choice(list(STUDIES)))
@click.option("--redraw", is_flag=True, help="With no study named, simulate nothing.")
def main(studies: tuple[str, ...], redraw: bool) -> None:
    for study in studies if studies or redraw else STUDIES:
        simulate(study)
    figures.draw_all()
    (RESULTS / "losses.md").write_text(losses.report(), encoding="utf-8")
    click.echo(f"The results are in {RESULTS}, and the figures in {figures.IMAGES}.")


if __name__ == "__main__":
    main()
