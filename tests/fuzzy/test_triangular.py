import numpy as np
import pytest

from fuzzyflow_geo import InputError, Triangular
from fuzzyflow_geo.fuzzy.answer import ExactBounds
from fuzzyflow_geo.fuzzy.scale import SpreadScale


def test_conventional_arithmetic_blurs():
    one, other = Triangular(45, 8, 6), Triangular(28, 5, 1.5)
    assert one + other == Triangular(73, 13, 7.5)
    assert one - other == Triangular(17, 9.5, 11)
    assert 2 * one == Triangular(90, 16, 12)
    assert one * -1 == Triangular(-45, 6, 8)
    assert 50 - one == Triangular(5, 6, 8)
    assert sum([one, other]) == one + other
    assert Triangular(2, 1, 1) * Triangular(3, 1, 2) == Triangular.from_bounds(2, 6, 15)


@pytest.mark.parametrize("numbers", [(1, -1, 0), (float("nan"), 0, 0), (1, 0, float("inf"))])
def test_impossible_numbers_are_refused(numbers):
    with pytest.raises(InputError):
        Triangular(*numbers)


def test_membership_is_the_highest_cut_that_holds_a_value():
    number = Triangular(4.5, 1.5, 0.5)
    for alpha in (0, 0.3, 1):
        assert [number.membership(end) for end in number.cut(alpha)] == pytest.approx([alpha] * 2)
    assert number.membership(9) == 0
    with pytest.raises(InputError, match="from 0 to 1"):
        number.cut(1.5)


@pytest.mark.parametrize(
    "demand", [Triangular(45, 8, 8), Triangular(55, 2, 1), Triangular(30), Triangular(70)]
)
def test_possibility_and_necessity_match_their_definitions(demand):
    supply, alphas = Triangular(50, 9, 9), np.linspace(0, 1, 2001)
    possible = [a for a in alphas if supply.cut(a)[1] >= demand.cut(a)[0]]
    violated = [a for a in alphas if supply.cut(a)[0] < demand.cut(a)[1]]
    assert supply.possibility_at_least(demand) == pytest.approx(max(possible, default=0), abs=1e-3)
    assert supply.necessity_at_least(demand) == pytest.approx(
        1 - max(violated, default=0), abs=1e-3
    )


def test_marks_with_one_centre_take_the_widest_spreads_and_zero_is_no_mark():
    scale = SpreadScale(np.array([[9, 6, 0], [10, 10, 0], [15, 11, 0]], dtype=float))
    assert scale.blur(10) == Triangular(10, 4, 5)
    assert scale.blur(5) == Triangular(5, 4, 5)
    assert scale.blur(3) == Triangular(3, 3, 5)


def test_a_level_that_was_not_solved_is_not_estimated():
    with pytest.raises(InputError, match="not solved"):
        ExactBounds.from_corners(1, 2, 3).cut(0.5)
