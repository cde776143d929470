import pytest

from alm_cli.liabilities.life.files.smoking_words import smoking_in, smoking_in_titles, smoking_of_classes


@pytest.mark.parametrize(
    "title",
    [
        "Smokers and non-smokers",
        "Smoker status unknown",
        "20% smokers",
        "PubNS-2010",
        "Smoker-aggregate table",
        "All lives including smokers",
        "All lives, incl. non-smokers",
        "All lives (smokers included)",
        "Not split by smoking",
    ],
)
def test_a_title_for_both_names_neither(title):
    assert smoking_in(title) is None


def test_the_first_line_of_a_title_to_name_smokers_or_others_decides():
    assert smoking_in_titles(["2024", "Non-smokers", "Smokers have 150% of these rates"]) == "nonsmoker"
    assert smoking_in_titles(["Smokers and non-smokers", "A fifth are smokers"]) is None


def test_classes_of_smokers_and_others():
    others = ["N/Smoker", "Tobacco-free", "Smokefree", "Non-smk", "NSmk", "N/S", "Smoker: no", "Non-user of tobacco"]
    assert set(smoking_of_classes(others, "class")) == {"nonsmoker"}
    assert smoking_of_classes(["S", "NS", "Smkr", "Standard"], "class") == ["smoker", "nonsmoker", "smoker", ""]
    assert smoking_of_classes(["Y", "N"], "Tobacco-free") == ["nonsmoker", "smoker"]
    assert smoking_of_classes(["Y", "N"], "Smoker Y/N") == ["smoker", "nonsmoker"]
