"""What is shown before the proofs are made. The file's name gives it the first turn, when none is remembered."""


def test_an_estimate_gives_way_to_its_proof_in_the_same_layout(kind):
    for name in kind.presets:
        lesson = kind.preset(name)
        estimate, proven = lesson.estimate(), lesson.evaluate()
        assert len(estimate.panels) == len(proven.panels), name
        assert not lesson.estimate().awaits_proof, name
        for value in proven.values:
            if value.claim and value.label and value.value is not None and value.words != "–":
                assert value.words.startswith("≈") != value.claim.is_proven, (name, value.name)
