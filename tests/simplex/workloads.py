"""Seeded programs with the shapes that solving for costs gives."""

import random


def add_signed(program, price):
    return program.add_variable(price), program.add_variable(price)


def paired(terms):
    row = {}
    for (plus, minus), value in terms:
        row[plus], row[minus] = value, -value
    return row


def cutting_planes(program, corrections, rounds, seed=0):
    """Add a round of inequalities to `program` before each yield: five a correction in all.

    A sentence's rows share cheap variables, and all rows draw on 300 general ones.
    """
    rng = random.Random(seed)
    general = [add_signed(program, 1 + 3000 // (rank + 1)) for rank in range(300)]
    popularity = [1 / (rank + 1) for rank in range(300)]
    sentences = [[] for _ in range(corrections)]
    hidden = {pair: rng.gauss(0, 500) for pair in general}  # A solution, to keep it feasible.
    shares = [0.8**turn for turn in range(rounds)]
    for share in shares:
        for _ in range(round(5 * corrections * share / sum(shares))):
            own = rng.choice(sentences)
            pairs = rng.sample(own, min(len(own), rng.randint(3, 10)))
            for _ in range(rng.randint(1, 3) if own else 6):
                own.append(add_signed(program, rng.choice([1, 1, 1, 2, 2, rng.randint(3, 40)])))
                hidden[own[-1]] = rng.gauss(0, 5000)
                pairs.append(own[-1])
            pairs += rng.choices(general, popularity, k=rng.randint(2, 7))
            terms = {pair: rng.choice([1, -1] * 8 + [2, -2]) for pair in pairs}
            reached = sum(hidden[pair] * value for pair, value in terms.items())
            sign = 1 if reached > 0 else -1
            lower = min(int(abs(reached)), rng.randint(-8000, 20000))
            program.add_row(paired((pair, sign * value) for pair, value in terms.items()), lower)
        yield


def hinge_loss(program, variables, rows, seed=0, *, boxed=False):
    """Add noisy inequalities, each with an elastic slack, over pairs or boxed variables."""
    rng = random.Random(seed)
    if boxed:
        weights = [program.add_variable(0, -5000, 5000) for _ in range(variables)]
    else:
        weights = [add_signed(program, 0.1) for _ in range(variables)]
    hidden = {weight: rng.gauss(0, 1) for weight in weights}
    for _ in range(rows):
        terms = {weight: rng.choice([1, -1]) for weight in rng.sample(weights, rng.randint(5, 25))}
        score = sum(hidden[weight] * value for weight, value in terms.items()) + rng.gauss(0, 2.5)
        signed = [(weight, value if score > 0 else -value) for weight, value in terms.items()]
        row = dict(signed) if boxed else paired(signed)
        program.add_row(row | {program.add_variable(1): 1}, 100)
