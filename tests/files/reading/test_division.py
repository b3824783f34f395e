from pathlib import Path

import pytest

import golaysets


@pytest.mark.parametrize("sign", ["%", "//"])
def test_division_after_a_call_is_no_comment(sign):
    Path("a.py").write_text(f"a = np.array([1, 1, 1, -1]) {sign} 2\nb = np.array([1, 1, -1, 1])\n")
    with pytest.raises(golaysets.GolaysetsError, match=sign[0]):
        golaysets.verify("a.py")
    Path("a.m").write_text(f"a = [1 1 1 -1] {sign} 1\nb = [1 1 -1 1]; {sign} 2\n")
    assert golaysets.verify("a.m").complementary
