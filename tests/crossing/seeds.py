"""The chance that the oracles draw on. The same settings always give the same cases."""

import os
import random

SEED = int(os.environ.get("DVIPDF_CROSSING_SEED", "1"))
# Each round is a new set of cases, so more rounds search further.
SEEDS = range(SEED, SEED + int(os.environ.get("DVIPDF_CROSSING_ROUNDS", "1")))


def chance_for(seed, purpose):
    return random.Random(f"{seed} {purpose}")
