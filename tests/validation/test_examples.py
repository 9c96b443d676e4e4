import numpy as np

from analysis.decay import analyse_record
from analysis.readers import read_records
from resources import FOLDER, example_files
from resources.make_examples import HULL, write_examples


def test_the_examples_are_what_the_generator_makes(tmp_path):
    write_examples(tmp_path)
    shipped = sorted((FOLDER / "examples").rglob("simulated_*.csv"))
    made = sorted(tmp_path.rglob("simulated_*.csv"))
    assert [path.name for path in shipped] == [path.name for path in made]
    for old, new in zip(shipped, made, strict=True):
        assert old.read_text("utf-8").startswith("# Simulated")
        if old.parent.name == "benchmark":
            assert old.read_text("utf-8") == new.read_text("utf-8")
            continue
        (record,), (again,) = read_records(old), read_records(new)
        assert record.simulated
        for channel, same in zip(record.channels, again.channels, strict=True):
            np.testing.assert_allclose(channel.values, same.values, atol=1e-3 * np.ptp(channel.values))


def test_the_decay_examples_hold_their_truth():
    ratios = [analyse_record(read_records(path)[0]).damping_at[0].ratio for path in example_files("decay")]
    assert [ratio.holds(HULL.ratio(5)) for ratio in ratios] == [True] * 4
