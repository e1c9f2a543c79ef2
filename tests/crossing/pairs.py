"""A short list of cases in which each value of each factor meets each value of every other."""

from itertools import combinations, product


def pairs_in(case):
    return {frozenset(pair) for pair in combinations(case.items(), 2)}


def all_pairs(factors):
    return [
        frozenset(((one, first), (other, second)))
        for one, other in combinations(factors, 2)
        for first, second in product(factors[one], factors[other])
    ]


def covering_cases(factors, apart, chance):
    """Cases, each a value for each factor, that hold every pair but those in `apart`, and none of those."""
    wanted = [pair for pair in all_pairs(factors) if pair not in apart]
    chance.shuffle(wanted)
    # The two largest factors decide how many cases there are, so their pairs go first.
    wanted.sort(key=lambda pair: -sum(len(factors[factor]) for factor, _ in pair))
    unmet, cases = set(wanted), []
    for pair in wanted:
        if pair in unmet:
            cases.append(completed(dict(sorted(pair)), factors, apart, unmet, chance))
            unmet -= pairs_in(cases[-1])
    return cases


def completed(case, factors, apart, unmet, chance):
    """`case` with a value for each other factor, chosen to meet most of `unmet`. None if no values fit."""
    missing = [factor for factor in factors if factor not in case]
    if not missing:
        return {factor: case[factor] for factor in factors}
    factor = chance.choice(missing)
    values = chance.sample(list(factors[factor]), len(factors[factor]))
    brought = {value: {frozenset(((factor, value), held)) for held in case.items()} for value in values}
    for value in sorted(values, key=lambda value: -len(brought[value] & unmet)):
        if brought[value].isdisjoint(apart) and (
            whole := completed({**case, factor: value}, factors, apart, unmet, chance)
        ):
            return whole
    return None
