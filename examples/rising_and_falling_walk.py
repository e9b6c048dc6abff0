"""A walk that rises locally and falls globally.

Nearly every step is 1 up, but a rare step is a long way down, so the mean step is negative.
The local test and the global test then point opposite ways, and both are right.
"""

import matplotlib.pyplot as plt
import numpy as np

import monotrend

N, CHANCE_OF_FALL, FALL = 2_000, 0.02, 100

falls = np.random.default_rng(0).random(N) < CHANCE_OF_FALL
walk = np.where(falls, -FALL, 1).cumsum()

local = monotrend.trend_test(walk, order=5, slope=False)
overall = monotrend.trend_test(walk, slope=False)
print(f"local: {local.trend} (p = {local.p_value:.2g})")
print(f"global: {overall.trend} (p = {overall.p_value:.2g})")

figure, (close, whole) = plt.subplots(1, 2, figsize=(9, 3.2), layout="constrained")
close.plot(walk[:150], ".", markersize=3)
close.set(title=f"Over 5 steps: {local.trend}", xlabel="step", ylabel="position")
whole.plot(walk)
whole.set(title=f"Over the whole walk: {overall.trend}", xlabel="step")
figure.savefig("rising_and_falling_walk.png")
print("Wrote rising_and_falling_walk.png")
