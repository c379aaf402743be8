"""The live page finds a solid's checks by the words of its name."""

import re

import pytest

from tests.support import solved


@pytest.mark.parametrize(
    ("starter", "kinds"),
    [
        ("dynafocal-mount", ("cup", "bushing")),
        ("engine-mount", ("pad", "insert", "bracket", "pin")),
        ("whiffletree", ("Trolley",)),
    ],
)
def test_each_fitting_has_a_solid_that_bears_its_name(starter, kinds):
    def words(text):
        return set(re.findall(r"[\w-]+", text.lower()))

    result = solved(starter)
    names = [words(each.label) for each in result.model.placed]
    items = {check.item for check in result.checks if check.item.startswith(kinds)}
    assert {item.split()[0] for item in items} == set(kinds)
    assert [item for item in items if not any(words(item) <= name for name in names)] == []
