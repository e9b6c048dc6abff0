"""The regional test. Each site is a list over the same times, with None or NaN for a gap."""

import math
from fractions import Fraction
from statistics import median

import naive


def records(sites, seasons=None):
    """The places, values and seasons of each site that has at least three values."""
    for site in sites:
        places = [i for i, x in enumerate(site) if x is not None and not math.isnan(x)]
        if len(places) >= 3:
            labels = None if seasons is None else [seasons[i] for i in places]
            yield places, [site[i] for i in places], labels


def index(sites, seasons=None):
    """The mean v of the sites present, by place, at each time that has any."""
    present = {}
    for places, x, labels in records(sites, seasons):
        for place, v in zip(places, naive.centred_ranks(x, labels), strict=True):
            present.setdefault(place, []).append(v)
    return {place: sum(present[place]) / len(present[place]) for place in sorted(present)}


def statistic(sites, seasons=None, **options):
    by_place = index(sites, seasons)
    labels = None if seasons is None else [seasons[place] for place in by_place]
    return naive.statistic(list(by_place.values()), seasons=labels, **options)


def pooled_slope(sites, t=None, seasons=None):
    t = range(len(sites[0])) if t is None else t
    return median(
        (Fraction(x[j]) - Fraction(x[i])) / (Fraction(t[places[j]]) - Fraction(t[places[i]]))
        for places, x, labels in records(sites, seasons)
        for i, j in naive.pairs(len(x), labels)
    )


def textbook(sites, seasons=None):
    """The regional Kendall test, which is the seasonal one with each site's seasons as seasons."""
    values, blocks = [], []
    for site, (_, x, labels) in enumerate(records(sites, seasons)):
        values += x
        blocks += [(site, season) for season in labels or [0] * len(x)]
    return naive.textbook(values, blocks)
