import contextlib
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import golaysets

from support import public_file, random_matrix, run

FOURIER = [[0, 0, 0, 0], [0, 1, 2, 3], [0, 2, 0, 2], [0, 3, 2, 1]]
SPELLINGS = {
    "exponents": "Matrix 1:\n0 0 0 0\n0 1 2 3\n0 2 0 2\n0 3 2 1\n",
    "double-spaced": "0 0 0 0\n\n0 1 2 3\n\n0 2 0 2\n\n0 3 2 1\n",
    "signs": "++++\n+i-j\n+-+-\n+j-i\n",
    "complex": "[1, 1, 1, 1; 1, 1i, -1, -1i; 1, -1, 1, -1; 1, -1i, -1, 1i]",
    "aalto": "BH14440000012302020321\n",
    "phases": r"""$${\rm LOG}(F)=\frac{\pi}{2}\left[\begin{array}{r|rrr}
        \bullet & \bullet & \bullet & \bullet \\ \hline \bullet & 1 & 2 & 3 \\ % a remark
        \bullet & 2 & \bullet & 2 \\ \bullet & 3 & 2 & 1 \end{array}\right]$$""",
    "values": r"\begin{bmatrix}1&1&1&1\\1&i&-1&-i\\1&-1&1&-1\\1&-i&-1&i\\ \end{bmatrix}",
}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_spellings(spelling, encoding):
    Path("h.txt").write_text(SPELLINGS[spelling], encoding=encoding, newline="\r\n")
    (found,) = golaysets.classify_matrices("h.txt")
    assert (found.q, found.matrix.tolist()) == (4, FOURIER)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("++\n++\n", "line 1: the matrix is not Hadamard for q = 2: rows 0 and 1"),
        ("+++\n+-+\n", "no square matrix"),
        ("BH1444000001230202032\n", "line 1: 15 entries, not 4 × 4"),
        ("1 0.5\n0.5 -1\n", "no roots of unity"),
        (r"\begin{array}{rr} 1 & 1 \\ 1 & -1", "never ends"),
        (r"\begin{array}{rr} 1 & 1 \\ 1 & x \end{array}", "cannot read"),
    ],
)
def test_bad_files(text, message):
    Path("h.txt").write_text(text)
    with pytest.raises(golaysets.GolaysetsError, match=message):
        golaysets.classify_matrices("h.txt")


@given(
    st.sampled_from(list(SPELLINGS.values())),
    st.integers(0, 200),
    st.integers(0, 3),
    st.text("0123&\\{}\n-B;", max_size=2),
)
def test_damage_gives_an_error_or_a_hadamard_matrix(text, place, cut, inserted):
    place %= len(text)
    Path("h.txt").write_text(text[:place] + inserted + text[place + cut :])
    with contextlib.suppress(golaysets.GolaysetsError):
        for found in golaysets.classify_matrices("h.txt"):
            values = np.exp(2j * np.pi * found.matrix / found.q)
            assert np.allclose(values @ values.conj().T, len(values) * np.eye(len(values)))


@pytest.mark.parametrize(
    ("name", "q", "matrices", "classes"),
    [
        ("butson-4-4.txt", 4, 2, 2),
        ("butson-8-4.txt", 4, 64, 15),
        ("BH-7-6.txt", 6, 2, 2),
        ("BH-7-12.txt", 12, 4, 4),
        ("chm_S6.tex", 3, 1, 1),
        ("chm_S8.tex", 4, 1, 1),
        ("chm_L16.tex", 4, 1, 1),
        ("had.12.txt", 2, 1, 1),
    ],
)
def test_published_matrices(name, q, matrices, classes):
    found = golaysets.classify_matrices(public_file(name))
    assert (found[0].q, len(found), len({each.first for each in found})) == (q, matrices, classes)


def test_the_five_matrices_of_order_16_run_together():
    Path("all.txt").write_text(
        "".join(public_file(f"had.16.{k}.txt").read_text() for k in range(5))
    )
    assert run("hadamard", "--file", "all.txt", "--count").stdout == "5\n"


def test_the_printed_moves_replay():
    rng = np.random.default_rng(0)
    matrices = [random_matrix(rng, 4, 4) for _ in range(3)]
    Path("h.txt").write_text(
        "\n\n".join("\n".join(" ".join(map(str, row)) for row in m) for m in matrices)
    )
    assert "= D1·P1·H" in run("hadamard", "--file", "h.txt").stdout
    found = golaysets.classify_matrices("h.txt")
    for each in found:
        moves = each.equivalence_to(found[each.first])
        assert np.array_equal(moves.apply(matrices[each.first], 4), each.matrix)


def test_a_campaign_takes_a_file_of_an_order_that_cannot_be_listed():
    Path("work").mkdir()
    matrix = np.add.outer(FOURIER, FOURIER).swapaxes(1, 2).reshape(16, 16) % 4
    np.savetxt("work/h.txt", matrix, fmt="%d")
    stages = "".join(f'H{t} = {{ file = "h.txt" }}\n' for t in range(3))
    Path("work/mine.toml").write_text(f"q = 4\nsize = 16\nlength = 256\n{stages}")
    (status,) = golaysets.run_search("work/mine.toml").spaces
    assert (status.total_sets, status.complete, status.classes > 0) == (None, False, True)
    rows = golaysets.Recipe(4, [0, 1], [matrix] * 3).build()
    assert {each.label for each in golaysets.identify(rows, q=4)} <= {
        e.label for e in golaysets.Catalog().query()
    }
    Path("work/more.toml").write_text(
        'q = 4\nsize = 16\nlength = 16\nsample = 3\nH1 = { file = "h.txt", expand = true }'
    )
    assert golaysets.run_search("work/more.toml").spaces[0].classes == 3
