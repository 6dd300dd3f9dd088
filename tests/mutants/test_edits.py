import pytest

from tests.mutants.edits import EDITS
from tests.paths import ROOT


@pytest.mark.parametrize("file", EDITS)
def test_each_edit_still_applies_and_leaves_valid_python(file):
    source, (tests, edits) = (ROOT / file).read_text("utf-8"), EDITS[file]
    for path, _, name in (test.partition("::") for test in tests):
        assert f"def {name}" in (ROOT / path).read_text("utf-8")
    for old, new in edits:
        assert source.count(old) == 1, old
        compile(source.replace(old, new), file, "exec")
