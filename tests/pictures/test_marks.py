"""What the pictures of traces mark, what a lecturer can choose, and how they scale."""

import io
import math
import random

import numpy as np
import pytest
from drawn import count_of, labels, pixels
from PIL import Image
from sage.all import dumps, graphics_array, latex, loads
from support import fill

from sage_nps import nps_bijection, nps_inverse_trace, nps_trace

PAPER = [[12, 7, 5, 1], [2, 10, 9, 11], [13, 4], [8], [6], [3]]
TRACE, INVERSE = nps_trace(PAPER), nps_inverse_trace(*nps_bijection(PAPER))


def titles(picture):
    words = [part.string for part in picture if hasattr(part, "string")]
    return [word for word in words if word[0].isalpha()]


def words_inside(picture, parts):
    """The labels that stand in the middle of these polygons or lines."""
    words = [part for part in picture if hasattr(part, "string")]
    middles = [[(min(z) + max(z)) / 2 for z in (part.xdata, part.ydata)] for part in parts]
    return [w.string for at in middles for w in words if math.dist(at, (w.x, w.y)) < 0.01]


def shaded(picture, is_wanted):
    squares = [part for part in picture if "Polygon defined by 4" in repr(part)]
    return words_inside(picture, [p for p in squares if is_wanted(p.options()["rgbcolor"])])


def test_a_slide_marks_its_end_the_changed_values_and_the_sorted_region():
    picture = TRACE[9].plot(color="lime")
    assert shaded(picture, lambda color: color == (0, 1, 0)) == ["8", "-2"]
    region = shaded(picture, lambda color: color != (0, 1, 0))
    assert sorted(map(int, region)) == [1, 3, 4, 5, 6, 7, 9, 10, 11]
    assert latex(TRACE[9]).count(r"\underline") == 3 + 1


def test_a_step_of_the_inverse_marks_the_candidates_and_the_winner():
    picture = INVERSE[0].plot(color="lime")
    rings = [part for part in picture if "Line defined by 41" in repr(part)]
    assert words_inside(picture, rings) == ["12", "13", "3", "0"]
    assert shaded(picture, lambda color: color == (0, 1, 0)) == ["12", "3"]
    assert latex(INVERSE[0]).count(r"\boxed") == 4


def test_the_remark_counts_what_remains():
    assert titles(TRACE.plot(slides=3))[-2:] == ["slide 12", "Shown: 3 of the 7 slides that move."]
    remark = "Shown: 1 of the 7 steps that move."
    assert titles(INVERSE.plot(slides=1)) == ["step 0", "result", remark]
    assert titles(INVERSE.plot())[-2:] == ["result", "Steps that move nothing are left out."]


def test_choosing_slides_columns_and_the_hook_tableau():
    assert titles(TRACE.plot(slides=[0, -1])) == ["start", "slide 0", "slide 12"]
    assert titles(INVERSE.plot(slides=range(2))) == ["step 0", "step 1", "result"]
    for columns in (1, 3, 99):
        at = labels(TRACE.plot(columns=columns))
        assert len({at[title][0] for title in titles(TRACE.plot())[:-1]}) == min(columns, 8)
    assert "0" in labels(TRACE.plot()) and "0" not in labels(TRACE.plot(hook_tableau=False))


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda: TRACE.plot(slides=[13]), IndexError, "no slide 13"),
        (lambda: TRACE.plot(slides="all"), TypeError, "slides, if not a list, must be an integer"),
        (lambda: TRACE.plot(columns=0), ValueError, "columns must be at least 1"),
        (lambda: TRACE.plot(hook_tableau="no"), TypeError, "must be True or False"),
        (lambda: TRACE.plot(delay=5), TypeError, "delay does not apply"),
        (lambda: TRACE.animate(columns=2), TypeError, "columns does not apply"),
        (lambda: TRACE.animate(delay=-1), ValueError, "delay must be from 0"),
        (lambda: TRACE.animate(delay="slow"), TypeError, "delay must be a number"),
        (lambda: TRACE[3:3].plot(), ValueError, "one or more steps"),
    ],
)
def test_bad_choices(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_a_slice_is_a_list_with_pictures():
    part = TRACE[2:6]
    assert part == list(TRACE)[2:6] and repr(part) == repr(list(part)) and part + [] == part
    assert titles(part[1:].plot()) == ["slide 3", "slide 4", "slide 5"]
    assert len(part.animate()) == 4 and latex(part).count(r"\text{slide") == 4
    assert titles(loads(dumps(part)).plot()) == titles(part.plot())
    part.append(INVERSE[0])
    assert part._repr_png_() is None
    with pytest.raises(ValueError, match="same trace"):
        part.plot()


def test_an_animation_keeps_its_timing(tmp_path):
    film = TRACE[2:4].animate(delay=200, iterations=3, figsize=1)
    for animation, options, duration in (
        (film, {}, 2000),
        (film[::-1], {}, 2000),
        (film, {"delay": 7}, 70),
    ):
        animation.save(str(tmp_path / "film.gif"), **options)
        info = Image.open(tmp_path / "film.gif").info
        assert (info["duration"], info["loop"]) == (duration, 2)


def test_the_ink_scales_with_the_picture(tmp_path):
    def share_of_ink(picture, **options):
        darkness = 255 - pixels(picture, tmp_path, **options).max(axis=2)
        rows, columns = np.nonzero(darkness > 20)
        return darkness.sum() / np.ptp(rows) / np.ptp(columns)

    picture = TRACE[-1].plot()
    large = share_of_ink(picture, figsize=9)
    assert share_of_ink(picture, figsize=1.5, dpi=600) == pytest.approx(large, rel=0.15)
    assert share_of_ink(graphics_array([picture]), figsize=2, dpi=450) == pytest.approx(
        large, rel=0.15
    )


@pytest.mark.parametrize("convention", ["English", "Russian"])
def test_a_large_diagram_is_an_image_with_its_path(convention, tmp_path):
    rows = fill([100] * 100, [10**4, *random.Random(1).sample(range(1, 10**4), 10**4 - 1)])
    for step in nps_trace(rows)[-1], nps_inverse_trace(*nps_bijection(rows))[0]:
        picture = step.plot(convention, color="lime")
        assert len(labels(picture)) == 1 and len(step.path) == 199
        assert count_of((0, 255, 0), pixels(picture, tmp_path)) > 1000
    assert len(labels(nps_trace([range(40)])[0].plot(fontsize=8))) > 40


def test_pythons_kernel_gets_a_picture():
    for item in TRACE, TRACE[3], TRACE[3:5], INVERSE[0]:
        assert Image.open(io.BytesIO(item._repr_png_())).format == "PNG"
    assert nps_trace([range(99)])._repr_png_() is None
