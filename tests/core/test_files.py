import pytest

from analysis.core import BasinlabError
from analysis.core.files import write_atomically


def test_a_failed_write_leaves_the_old_file_and_no_litter(write):
    path = write("old")

    def fill_the_disk(stream):
        stream.write(b"half")
        raise OSError(28, "No space left on device")

    with pytest.raises(BasinlabError, match=r"run\.csv: cannot be written \(No space left"):
        write_atomically(path, fill_the_disk)
    assert path.read_text() == "old"
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize("lock", ["~$report.xlsx", ".~lock.report.xlsx#"])
def test_a_file_open_in_a_spreadsheet_is_not_replaced(write, lock):
    path = write("old", "report.xlsx")
    write("", lock)
    with pytest.raises(BasinlabError, match="open in a spreadsheet"):
        write_atomically(path, lambda stream: stream.write(b"new"))
    assert path.read_text() == "old"


def test_a_read_only_file_is_not_replaced(write):
    path = write("old")
    path.chmod(0o444)
    with pytest.raises(BasinlabError, match="read-only"):
        write_atomically(path, lambda stream: stream.write(b"new"))
