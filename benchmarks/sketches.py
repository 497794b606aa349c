"""Measures the MinHash schemes: two plots for docs/images, and tables beside datasketch and rensa.

    pip install -e ".[bench]"
    python benchmarks/sketches.py [plots] [accuracy] [speed]

Everything but the speed is seeded, and comes out the same on every machine.
"""

import argparse
import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from measuring import machine, table_head, table_row

from dupfinder.sketch import Banding, BottomK, KHash, OnePermutation

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"
STYLES = {OnePermutation: ("o", "#1f6fc5"), KHash: ("s", "#d9730d"), BottomK: ("^", "#2e9457")}
K = 128
PAIRS = 2000
SET_SIZE = 750  # about the shingles of two pages of text


def pair_of(elements, jaccard):
    """Two sets of nearly equal size that have these elements as their union."""
    shared = round(len(elements) * jaccard)
    own = (len(elements) - shared) // 2
    return elements[: own + shared], elements[own:]


def signed_pairs(scheme, union, jaccard):
    """Two arrays of signatures, of sets of consecutive integers."""
    starts = union * np.arange(PAIRS)[:, None]
    return [
        scheme.sign_many((side + starts).ravel(), np.arange(PAIRS + 1) * len(side))
        for side in pair_of(np.arange(union), jaccard)
    ]


def root_mean_square(errors):
    return math.sqrt(np.mean(np.square(errors)))


def plot_error(axes):
    ks = [16, 32, 64, 128, 256, 512, 1024]
    axes.loglog(ks, [math.sqrt(0.25 / k) for k in ks], color="grey", label="√(J (1 − J) / k)")
    for kind, (marker, colour) in STYLES.items():
        errors = []
        for scheme in map(kind, ks):
            first, second = (map(scheme.signature, s) for s in signed_pairs(scheme, 4000, 0.5))
            pairs = zip(first, second, strict=True)
            errors.append(root_mean_square([a.jaccard(b) - 0.5 for a, b in pairs]))
        axes.plot(ks, errors, marker, color=colour, fillstyle="none", label=kind.name)
    ticks = [0.0125, 0.025, 0.05, 0.1]
    axes.set_xticks(ks, map(str, ks))
    axes.set_yticks(ticks, map(str, ticks))
    axes.minorticks_off()
    axes.set(xlabel="k", ylabel="root mean square error", title="J = 0.5, unions of 4,000 elements")


def plot_curve(axes):
    smooth, measured = np.linspace(0, 1, 200), np.linspace(0.05, 0.95, 19)
    bandings = Banding(64, 2), Banding(32, 4), Banding(16, 8)
    for banding in bandings:
        axes.plot(smooth, banding.chance(smooth), color="grey")
        middle = smooth[np.searchsorted(banding.chance(smooth), 0.45)]
        axes.text(middle + 0.025, 0.42, f"{banding.bands} × {banding.rows}")
    for kind, (marker, colour) in STYLES.items():
        signed = [signed_pairs(kind(K), 1000, jaccard) for jaccard in measured]
        for banding in bandings:
            keys = ([kind(K).band_keys(side, banding) for side in sides] for sides in signed)
            shares = [(first == second).any(axis=1).mean() for first, second in keys]
            label = kind.name if banding is bandings[0] else None
            axes.plot(measured, shares, marker, color=colour, fillstyle="none", label=label)
            gap = max(shares - banding.chance(measured), key=abs)
            print(f"{kind.name}, {banding}: furthest from the curve by {gap:+.3f}")
    axes.set(xlabel="Jaccard similarity", ylabel="share of pairs proposed")
    axes.set(title="bands × rows = 128, unions of 1,000 elements")


def plots():
    from matplotlib.figure import Figure

    for name, plot in ("sketch-error.png", plot_error), ("sketch-curve.png", plot_curve):
        figure = Figure(figsize=(7, 4), layout="constrained")
        axes = figure.subplots()
        plot(axes)
        axes.grid(alpha=0.25)
        axes.legend()
        figure.savefig(IMAGES / name, dpi=110)
        print(f"Wrote docs/images/{name}.\n")


@dataclass(frozen=True)
class Contender:
    name: str
    sign: Callable  # from lists of strings to objects that have `jaccard`
    size: int  # bytes of values in a signature
    sign_hashed: Callable | None = None  # from an array of hashes and the offsets of the sets


def contenders():
    for scheme in (kind(K) for kind in STYLES):
        size = scheme.sign([]).values.nbytes
        yield Contender(scheme.name, partial(sign_each, scheme), size, scheme.sign_many)
    for bits in 8, 1:
        sign = partial(sign_low_bits, bits)
        yield Contender(f"one-permutation, {bits}-bit", sign, len(sign([["a"]])[0].packed))
    if find_spec("datasketch"):
        size = sign_datasketch([["a"]])[0].hashvalues.nbytes
        yield Contender(f"datasketch {version('datasketch')} MinHash", sign_datasketch, size)
    if find_spec("rensa"):
        from rensa import RMinHash

        sign = partial(RMinHash.from_token_sets, num_perm=K, seed=1)
        hashed = partial(RMinHash.digest_matrix_from_flat_token_hashes, num_perm=K, seed=1)
        size = np.min_scalar_type(max(sign([["a"]])[0].digest())).itemsize * K
        yield Contender(f"rensa {version('rensa')} RMinHash", sign, size, hashed)


def sign_each(scheme, sets):
    return [scheme.sign(elements) for elements in sets]


def sign_low_bits(bits, sets):
    return [signature.low_bits(bits) for signature in sign_each(OnePermutation(K), sets)]


def sign_datasketch(sets):
    from datasketch import MinHash

    return MinHash.bulk(([word.encode() for word in words] for words in sets), num_perm=K)


def word_sets(count, size):
    return [[f"set {number} word {n}" for n in range(size)] for number in range(count)]


def accuracy():
    unions = 4, 10, 100, 1000
    print(f"k = {K}, J = 0.5, {PAIRS:,} pairs a cell; theory gives {math.sqrt(0.25 / K):.3f}.\n")
    table_head("", "bytes", *(f"error, union of {union:,}" for union in unions), "largest bias")
    sides = [
        list(zip(*(pair_of(words, 0.5) for words in word_sets(PAIRS, union)), strict=True))
        for union in unions
    ]
    for contender in contenders():
        errors = [
            [a.jaccard(b) - 0.5 for a, b in zip(*map(contender.sign, side), strict=True)]
            for side in sides
        ]
        cells = [f"{root_mean_square(cell):.3f}" for cell in errors]
        bias = max(np.mean(errors, axis=1), key=abs)
        table_row(contender.name, f"{contender.size:,}", *cells, f"{bias:+.4f}")
    print()


def nanoseconds_each(work, *arguments):
    times = []
    for _ in range(5):
        start = time.process_time()
        work(*arguments)
        times.append(time.process_time() - start)
    return f"{min(times) / (PAIRS * SET_SIZE) * 1e9:,.0f}"


def speed():
    print(f"{machine()}. k = {K}, {PAIRS:,} sets of {SET_SIZE}; CPU time, best of 5.\n")
    table_head("", "strings, ns an element", "a batch of 64-bit numbers, ns an element")
    sets, offsets = word_sets(PAIRS, SET_SIZE), np.arange(PAIRS + 1, dtype=np.uint64) * SET_SIZE
    values = np.random.default_rng(1).integers(0, 2**64, PAIRS * SET_SIZE, np.uint64)
    for contender in contenders():
        hashed = contender.sign_hashed and nanoseconds_each(contender.sign_hashed, values, offsets)
        table_row(contender.name, nanoseconds_each(contender.sign, sets), hashed or "")
    print()


if __name__ == "__main__":
    parts = {part.__name__: part for part in (plots, accuracy, speed)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; all by default")
    chosen = parser.parse_args().parts or list(parts)
    if unknown := set(chosen) - set(parts):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    for name in chosen:
        parts[name]()
