"""A quick part of the study of invariance: every change, on a few real records of each kind."""

from dataclasses import replace

import pytest

from tests.validation.invariance_study import SERIES, cases

QUICK = {
    "tanker": ("campaigns/tanker/model_test_21337.csv",),
    "sphere": ("campaigns/sphere/*/*Measured1*", "campaigns/sphere/*/*RANS1*"),
    "flap_decays": ("campaigns/flap/freedecay/PHIneg15_VGM10_[13].txt",),
    "flap_waves": ("campaigns/flap/regularwaves/T26*_1.txt",),
    "flume": ("campaigns/flume/*/110[12]_1.csv", "campaigns/flume/*/3101_4.csv"),
    "sea": SERIES["sea"].patterns,
}


@pytest.mark.parametrize("name", QUICK)
def test_changes_that_cannot_matter_leave_the_results_alone(reference, name):
    outcomes = list(cases(replace(SERIES[name], patterns=QUICK[name]), reference))
    assert outcomes
    assert [case for case in outcomes if case[2]] == []
