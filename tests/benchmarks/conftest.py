"""Benchmarks print each figure as a ratio to a peer, timed in turn with it in the same run."""

import statistics
import time

import pytest

from tests.support import corpus

RATIOS = []


@pytest.fixture(scope="session")
def speed_lines():
    return [it.text for name in ("kwdlc-train.knp", "wac-train.knp") for it in corpus(name)]


@pytest.fixture(scope="session")
def speed_file(speed_lines, tmp_path_factory):
    path = tmp_path_factory.mktemp("speed") / "ten-times.txt"
    path.write_text(("\n".join(speed_lines) + "\n") * 10, encoding="utf-8")
    return path


@pytest.fixture
def record(request, benchmark):
    """Add a figure to the summary."""

    def add(figure):
        benchmark.extra_info["figure"] = figure
        RATIOS.append(f"{request.node.name}: {figure}")

    return add


@pytest.fixture
def race(benchmark, record):
    """Time `ours`, with a run of `peer` before each round, so that noise hits both alike."""

    def run(ours, peer, rounds=5):
        peer_times = []

        def time_peer():
            started = time.perf_counter()
            peer()
            peer_times.append(time.perf_counter() - started)

        benchmark.pedantic(ours, setup=time_peer, rounds=rounds, warmup_rounds=1)
        ratios = [
            theirs / own
            for theirs, own in zip(peer_times[1:], benchmark.stats.stats.data, strict=True)
        ]
        spread = f"{min(ratios):.2f} to {max(ratios):.2f}"
        record(f"{statistics.median(ratios):.2f}× the peer's speed ({spread})")

    return run


def pytest_terminal_summary(terminalreporter):
    terminalreporter.section("figures")
    for line in RATIOS:
        terminalreporter.line(line)
