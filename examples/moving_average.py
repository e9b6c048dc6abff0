"""A moving average on which the unstudentized local test loses its level.

x[i] = e[i] + e[i - 1]/2 has no trend, but its rises and falls come in longer runs than those of a
shuffled series, which `classical` takes as its null. The other methods estimate the variance from
the series. The shocks here are Cauchy: with Gaussian ones the difference is too small to see.
"""

import matplotlib.pyplot as plt
import numpy as np

import monotrend

N, SERIES, ALPHA = 1_000, 4_000, 0.05

shocks = np.random.default_rng(0).standard_cauchy((SERIES, N + 1))
rows = shocks[:, 1:] + shocks[:, :-1] / 2

figure, axes = plt.subplots(figsize=(5.5, 4), layout="constrained")
levels = np.linspace(0, 0.2, 101)
for method, style in ("classical", "-"), ("romano-tirlea", "--"), ("robust", "-."):
    p_values = monotrend.trend_test_many(rows, method=method, order=1, slope=False).p_values
    print(f"{method}: {np.mean(p_values <= ALPHA):.1%} false alarms at alpha = {ALPHA}")
    axes.plot(levels, [np.mean(p_values <= level) for level in levels], style, label=method)
axes.plot(levels, levels, color="grey", linewidth=0.8, label="as promised")
axes.set(title="The local test on a moving average", xlabel="alpha", ylabel="false-alarm rate")
axes.legend()
figure.savefig("moving_average.png")
print("Wrote moving_average.png")
