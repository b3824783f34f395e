"""The formats for people to read: plain text and LaTeX."""

import re
from collections.abc import Iterable, Iterator
from typing import Any, BinaryIO

from golaysets.core.scopes.entry import Entry
from golaysets.core.sequences.anf import anf
from golaysets.files.formats.byte_tables import assemble, per_kind, prefixed_sequences
from golaysets.files.formats.tabular import Sets, verdict

_TEX_PREAMBLE = r"""\documentclass{article}
\usepackage[T1]{fontenc}
\setlength{\parindent}{0pt}
\begin{document}
\raggedright
"""
_TEX_WORDS = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}


def write_txt(stream: BinaryIO, sets: Iterable[Sets], provenance: list[str]) -> None:
    stream.write("".join(f"# {line}\n" for line in provenance).encode())
    for batch, forms in sets:
        sequences = prefixed_sequences(forms.sequences(), forms.space.q, "\n")
        summary = per_kind(batch, _summary)
        stream.write(assemble("\n# ", batch.label_rows(), ": ", summary, "\n", sequences, "\n"))


def _summary(fields: dict[str, Any]) -> str:
    degree = "" if fields["degree"] is None else f"degree {fields['degree']}, "
    known = "known to " if fields["known"] else ""
    return f"{degree}multiplicity {fields['multiplicity']}, {known}{verdict(fields)}"


def write_tex(stream: BinaryIO, sets: Iterable[Sets], provenance: list[str]) -> None:
    stream.write(_TEX_PREAMBLE.encode())
    stream.write("".join(f"{_tex(line)}\\par\n" for line in provenance).encode())
    for batch, forms in sets:
        for entry in batch.entries(forms):
            stream.write("".join(_tex_entry(entry)).encode())
    stream.write(b"\\end{document}\n")


def _tex_entry(entry: Entry) -> Iterator[str]:
    yield f"\n\\bigskip\\texttt{{{_breakable(entry.label)}}}: {_tex(_summary(vars(entry)))}\\par\n"
    for member, sequence in enumerate(entry.sequences):
        numerals = list(map(str, sequence.tolist()))
        entries = " ".join(numerals) if entry.q > 10 else _breakable("".join(numerals))
        yield f"$f_{{{member}}}$: \\texttt{{{entries}}}\\par\n"
        if entry.degree is not None:
            formula = re.sub(r"x(\d+)", r"x_{\1}", anf(sequence, entry.q))
            yield f"\\quad${formula}$\\par\n"


def _breakable(word: str) -> str:
    return "\\allowbreak{}".join(word[start : start + 64] for start in range(0, len(word), 64))


def _tex(text: str) -> str:
    """Return text that LaTeX prints as it stands. Characters past Latin-1 show their code."""
    text = re.sub(r"[\\~^#$%&_{}]", lambda found: _TEX_WORDS.get(found[0], "\\" + found[0]), text)
    text = re.sub(r"[^\x00-\xff]", lambda found: f"(U+{ord(found[0]):04X})", text)
    return re.sub(r"([-<>])(?=\1)", r"\1{}", text)
