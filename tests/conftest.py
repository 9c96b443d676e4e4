import json
import os
from pathlib import Path

import pytest
from hypothesis import settings

from main import main

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=100, database=None)
settings.load_profile("seeded")


@pytest.fixture
def reference():
    folder = os.environ.get("BASINLAB_REFERENCE_DATA")
    if not folder:
        pytest.skip("BASINLAB_REFERENCE_DATA is not set")
    return Path(folder)


@pytest.fixture
def write(tmp_path):
    def write(content, name="run.csv"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def write_table(write):
    def write_table(columns, name="run.csv"):
        rows = (",".join(f"{value:.9g}" for value in row) for row in zip(*columns.values(), strict=True))
        return write("\n".join([",".join(columns), *rows, ""]), name)

    return write_table


@pytest.fixture
def basinlab(capsys):
    """Runs the command line. Gives its status, its output (parsed strictly if it is JSON) and its standard error."""

    def refuse(constant):
        raise AssertionError(f"{constant} in JSON")

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        assert "Traceback" not in err
        assert "fault of its own" not in err
        return status, json.loads(out, parse_constant=refuse) if "--json" in arguments and out else out, err

    return run
