"""Synthetic sections, as points x + i·height in mm."""

from dataclasses import dataclass

import numpy as np
import pytest

from beadloss.geometry.trace.prepare import prepare_trace


@dataclass
class Section:
    """Two elliptic lobes between two stretches of wall, as a scan samples them."""

    bore: float
    height: float
    width: float
    count: int
    noise: float

    def __post_init__(self):
        x = np.linspace(-1.3, 1.3, self.count) * self.width
        along = (np.abs(x) / self.width - 0.22) / 0.28
        y = self.height * np.sqrt(np.maximum(1 - along**2, 0)) * np.where(x > 0, 0.93, 1)
        self.crest = int(y.argmax())
        self.line = x + 1j * (y + np.random.RandomState(1).normal(0, self.noise, self.count))

    def prepared(self, line, **options):
        points = np.column_stack([line.real, self.bore / 2 - line.imag])
        return prepare_trace(points, self.bore, **options)

    def mended(self, line, *said):
        """The faulty line gives the clean bead, with one warning for each of `said`."""
        trace, clean = self.prepared(line), self.prepared(self.line)
        assert 1 - trace.d0_ratio == pytest.approx(1 - clean.d0_ratio, rel=0.01)
        assert 1 - trace.d0_ratio == pytest.approx(2 * self.height / self.bore, rel=0.015)
        assert trace.b_ratio == pytest.approx(clean.b_ratio, rel=0.02)
        assert len(trace.cleaned.warnings) == len(said), trace.cleaned.warnings
        for words, warning in zip(said, trace.cleaned.warnings, strict=True):
            assert words in warning
        return trace


@pytest.fixture(
    params=[(40.8, 2.9, 6.5, 131, 0), (40.8, 2.9, 6.5, 261, 0.01), (515.6, 3.5, 24, 521, 0.015)],
    ids=["clean", "noisy", "low bead of a large pipe"],
)
def section(request):
    return Section(*request.param)


@pytest.fixture
def rough():
    return Section(257.8, 2.0, 15, 30_000, 0.04)
