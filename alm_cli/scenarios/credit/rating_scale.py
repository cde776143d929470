"""The scale of ratings, spelt as S&P and Fitch spell them, and their order."""

from collections.abc import Collection, Sequence

GOVERNMENT = "government"
UNRATED = "unrated"
DEFAULT = "default"
GRADES = ("AAA", "AA", "A", "BBB", "BB", "B", "CCC")
"""The ratings without their notches. A grade's position is its credit quality step."""
NEAR_DEFAULT = ("CC", "C")
"""The ratings below CCC, with which most tables count them."""

_NOTCHES_PER_GRADE = 3


def grade_of(rating: str) -> str:
    """A rating without its notch. CC and C count as CCC."""
    return GRADES[-1] if rating in NEAR_DEFAULT else rating.rstrip("+-")


def rank(rating: str) -> int:
    """The number of notches by which a rating is below AAA."""
    grades_below_best = (*GRADES, *NEAR_DEFAULT).index(rating.rstrip("+-"))
    return _NOTCHES_PER_GRADE * grades_below_best + rating.count("-") - rating.count("+")


def listed_as(rating: str, listed: Collection[str]) -> str | None:
    """The entry of a list that stands for a rating: the rating itself, or else its grade, or else None.

    CC and C stand for each other before CCC does.
    """
    near_default = NEAR_DEFAULT if rating in NEAR_DEFAULT else ()
    candidates = (rating, *near_default, grade_of(rating))
    return next((candidate for candidate in candidates if candidate in listed), None)


def second_best(ratings: Sequence[str]) -> str | None:
    """The second best of several agencies' ratings (Regulation 2015/35, article 4), or the only one.

    Government, and then default, override the rest. The result is None if there is no entry at all.
    """
    if GOVERNMENT in ratings:
        return GOVERNMENT
    if DEFAULT in ratings:
        return DEFAULT
    best_first = sorted((rating for rating in ratings if rating != UNRATED), key=rank)
    if len(best_first) > 1:
        return best_first[1]
    if best_first:
        return best_first[0]
    return UNRATED if ratings else None
