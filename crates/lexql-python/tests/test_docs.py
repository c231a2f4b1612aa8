"""The examples in docstrings and in the manual."""

import doctest
from pathlib import Path

import lexql
import pytest

DOCUMENTED = [lexql, *(getattr(lexql, name) for name in lexql.__all__ if name != "__version__")]


def run(text, name):
    example = doctest.DocTestParser().get_doctest(text, dict(vars(lexql)), name, None, 0)
    return doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example)


@pytest.mark.parametrize("item", DOCUMENTED, ids=lambda item: item.__name__)
def test_docstrings(item):
    assert item.__doc__
    assert run(item.__doc__, item.__name__).failed == 0


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manual(page, monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[3])
    result = run(Path(page).read_text().replace("\n```", "\n\n"), page)
    assert result.attempted > 0 and result.failed == 0
