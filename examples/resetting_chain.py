"""A stationary chain that climbs and resets.

It climbs from -TOP to TOP one step at a time, and at any step it may drop back to -TOP. Its
distribution never changes, so it has no global trend. It has a strong local one.
"""

import matplotlib.pyplot as plt
import numpy as np

import monotrend

CHAINS, N, CHANCE_OF_RESET, TOP = 300, 1_000, 0.1, 20

random = np.random.default_rng(0)
ages = random.geometric(CHANCE_OF_RESET, CHAINS) - 1  # steps since a reset, in the stationary law
chains = np.empty((CHAINS, N))
for step in range(N):
    ages = np.where(random.random(CHAINS) < CHANCE_OF_RESET, 0, ages + 1)
    chains[:, step] = np.minimum(ages - TOP, TOP)

# With so many ties each chain gets a null of its own, so few permutations keep this quick.
for name, order in ("local", 5), ("global", None):
    batch = monotrend.trend_test_many(chains, order=order, permutations=199, slope=False)
    print(f"{name}: a trend in {np.mean(batch.p_values <= 0.05):.1%} of {CHAINS} chains")

figure, (close, whole) = plt.subplots(1, 2, figsize=(9, 3.2), layout="constrained")
close.plot(chains[0, :100], ".")
close.set(title="From close by, it climbs", xlabel="step", ylabel="state")
whole.plot(chains[0], linewidth=0.7)
whole.set(title="As a whole, it goes nowhere", xlabel="step")
figure.savefig("resetting_chain.png")
print("Wrote resetting_chain.png")
