import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QLabel

from gui.data.import_dialog import ImportDialog
from resources import example_files
from resources.simulated_decay import Hull, free_decay

EXAMPLE = example_files("decay")[0]


@pytest.fixture
def tab(user, window):
    user.drop(EXAMPLE.parent)
    window.tabs.setCurrentWidget(window.data)
    user.wait()
    return window.data


def test_channels_are_listed_and_plotted_on_linked_axes(user, tab):
    assert len(tab.matrix.table.subjects) == 4
    first, second = tab.plots.plot.panels
    second.view.setXRange(10, 12, padding=0)
    assert first.view.viewRange()[0] == pytest.approx([10, 12], abs=0.01)
    user.click_row(tab.plots.names, 0)
    assert [panel.figure.title for panel in tab.plots.plot.panels] == [f"Heave · {EXAMPLE.name}"]
    tab.matrix.table.selectAll()
    user.wait()
    assert len(tab.plots.plot.panel.figure.series) == 4
    tab.views.setCurrentWidget(tab.channels)
    roll = np.loadtxt(EXAMPLE, delimiter=",", skiprows=4)[:, 1]
    assert tab.channels.table.rows[0][6:9] == pytest.approx((roll.min(), roll.max(), roll.std()))
    tab.channels.copy()
    assert QApplication.clipboard().text().splitlines()[1].startswith("Roll\tdeg\t50\t35\t1751")


def test_conditioning_reaches_the_analysis_and_spares_the_raw_data(user, window, tab):
    user.type(tab.conditioning.fields["zero"], "2")
    user.type(tab.conditioning.fields["end"], "25")
    raw, conditioned = tab.plots.plot.panel.figure.series
    assert (raw.x[-1], conditioned.x[-1]) == (35, 25)
    assert (raw.y[:100].mean(), conditioned.y[:100].mean()) == pytest.approx((0.3, 0), abs=0.01)
    assert window.decay.result.window[1] == 25
    user.type(tab.conditioning.fields["low_pass"], "40")
    assert "needs a sample rate" in tab.notes.lines[0]
    assert window.decay.result is None


def test_particulars_give_b44(user, window, tab):
    user.type(tab.particulars.fields["volume"], "0,5")
    user.type(tab.particulars.fields["gm"], "0.05")
    assert window.decay.result.damping_at[0].b44.value == pytest.approx(2 * 0.02315 * 245.17 / 3.927, rel=0.01)


def test_an_unread_file_is_rescued_through_the_dialog(user, window, write_table):
    roll = free_decay(Hull())[1]
    user.drop(write_table({"Wave": np.sin(np.arange(len(roll))), "<b>Sensor</b>": np.radians(roll)}))
    assert "no column looks like time" in window.data.notes.lines[0]
    window.data.correct_import()
    user.wait()
    dialog = window.findChild(ImportDialog)
    assert not dialog.accept_button.isEnabled()
    user.type(dialog.form.fields["sample_rate"], "100")
    user.type(dialog.unit_fields["<b>Sensor</b>"], "rad")
    assert dialog.plot.panel.figure.series[0].x[-1] == 26
    user.click(dialog.accept_button)
    assert window.store.project.unread == ()
    assert window.decay.result.damping_at[0].ratio.holds(Hull().ratio(5))
    user.show(window.decay)
    showing = [label for label in window.findChildren(QLabel) if "<b>" in label.text()]
    assert showing
    assert all(label.textFormat() == Qt.TextFormat.PlainText for label in showing)


def test_removing_the_last_record_brings_the_invitation_back(user, tab):
    tab.matrix.table.selectAll()
    tab.matrix.remove()
    user.wait()
    assert tab.example_button.isVisible()
