import numpy as np
import pytest

from analysis.core.pyramid import Pyramid


@pytest.mark.parametrize("width", [100, 3000, 60_000, 400_000, 1_000_000])
def test_no_spike_is_lost_or_moved_at_any_zoom(width):
    rng, x = np.random.default_rng(width), np.arange(1_000_003.0)
    for start in rng.integers(0, len(x) - width, 4):
        for place in (start, start + width, start + rng.integers(width)):
            y = np.zeros(len(x))
            y[start + 3 : start + 20] = np.nan
            y[place] = height = rng.choice([-5, 5])
            shown_x, shown_y = Pyramid(x, y).outline(start, start + width, 1000)
            assert len(shown_x) <= 2010
            assert np.abs(shown_x[shown_y == height] - place).min() <= 2 * width / 1000 + 1
