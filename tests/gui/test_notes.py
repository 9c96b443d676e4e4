from PySide6.QtWidgets import QDialog, QLabel, QPushButton

from gui.widgets.display import display
from gui.widgets.notes import NoteList
from gui.widgets.text import breakable, label


def test_warnings_beyond_the_first_are_counted_and_keep_their_links(qtbot):
    qtbot.addWidget(notes := NoteList())
    notes.show_notes(warnings=[f"The {word} is odd (--draught)." for word in ("bow", "keel", "deck", "mast", "skeg")])
    (more,) = notes.findChildren(QPushButton)
    assert (len(notes.findChildren(QLabel)), more.text()) == (4, "1 more warning…")
    more.click()
    (kinds,) = notes.findChild(QDialog).findChildren(QLabel)
    assert 'The skeg is odd. <a href="draught">' in kinds.text()
    with qtbot.waitSignal(display.remedy_requested):
        kinds.linkActivated.emit("draught")


def test_a_long_file_name_wraps(qtbot):
    qtbot.addWidget(title := label(breakable("kvlcc2_rolldecay_15-5kn_with_bilge_keels_repeat.csv"), wrap=True))
    assert title.heightForWidth(200) > 1.5 * title.heightForWidth(2000)
