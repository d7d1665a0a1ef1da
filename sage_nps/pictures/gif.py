r"""
Animations that need no outside program
"""

from __future__ import annotations

from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PIL import Image
from sage.misc.temporary_file import tmp_filename
from sage.plot.animate import Animation

from sage_nps.inputs.kinds import as_count, describe

if TYPE_CHECKING:
    from sage.plot.graphics import Graphics

# A GIF file stores the number of repeats in 16 bits.
_MOST_ITERATIONS = 2**16


class GifAnimation(Animation):
    r"""
    Sage's animation, with Pillow in place of ImageMagick or FFmpeg, which Sage does not bring.

    Its slices, sums (frame over frame) and products (one after the other) are of this class too.

    EXAMPLES::

        sage: from sage_nps.pictures.gif import GifAnimation
        sage: film = GifAnimation([circle((0, 0), 1), circle((0, 0), 2)])
        sage: film[1:], film + film, film * film
        (Animation with 1 frames, Animation with 2 frames, Animation with 4 frames)
    """

    _timing: dict[str, Any] = {"delay": 100, "iterations": 0}

    def timed(self, **timing: Any) -> GifAnimation:
        """Set the ``delay`` or the ``iterations`` that hold unless a later call has its own."""
        self._timing = _checked(**{**self._timing, **timing})
        return self

    def __getitem__(self, index: Any) -> Graphics:
        return self._like(super().__getitem__(index))

    def __add__(self, other: Any) -> GifAnimation:
        return self._like(super().__add__(other))

    def __radd__(self, other: Any) -> GifAnimation:
        if not isinstance(other, Animation):
            return self if other == 0 else NotImplemented  # sum starts with 0
        return self._like(Animation.__add__(other, self))

    def __mul__(self, other: Any) -> GifAnimation:
        return self._like(super().__mul__(other))

    def __rmul__(self, other: Any) -> GifAnimation:
        if not isinstance(other, Animation):
            return NotImplemented
        return self._like(Animation.__mul__(other, self))

    def _like(self, result: Graphics) -> Graphics:
        """Return an animation in this class and timing, and anything else as it is."""
        if not isinstance(result, Animation):
            return result
        return GifAnimation(result._frames, **result._kwds).timed(**self._timing)

    def gif(
        self,
        delay: Any = None,
        savefile: Any = None,
        iterations: Any = None,
        show_path: bool = False,
        use_ffmpeg: bool = False,
    ) -> None:
        r"""
        Write a GIF file that plays ``iterations`` times, or for ever if that is 0.

        The ``delay`` between frames is in hundredths of a second. Both default to those of
        the animation.

        EXAMPLES::

            sage: from sage_nps import nps_trace
            sage: name = tmp_filename(ext=".gif")
            sage: nps_trace([[2, 1]]).animate().gif(savefile=name)
            sage: with open(name, "rb") as file:
            ....:     file.read(6)
            b'GIF89a'
        """
        given = {"delay": delay, "iterations": iterations}
        given = {name: value for name, value in given.items() if value is not None}
        delay, iterations = _checked(**{**self._timing, **given}).values()
        if use_ffmpeg:
            super().gif(delay, savefile, iterations, show_path, use_ffmpeg)
            return
        timing: dict[str, Any] = {"duration": int(10 * delay)}
        if iterations != 1:
            timing["loop"] = max(iterations - 1, 0)  # the file counts the plays after the first
        name = str(savefile or tmp_filename(ext=".gif")).removesuffix(".gif") + ".gif"
        first, *later = _of_one_size(sorted(Path(self.png()).glob("*.png")))
        first.save(name, save_all=True, append_images=later, **timing)
        if show_path:
            print(f"Animation saved to file {name}.")


def _checked(delay: Any, iterations: Any) -> dict[str, Any]:
    iterations = as_count("iterations", iterations, minimum=0)
    if iterations > _MOST_ITERATIONS:
        raise ValueError(f"a GIF plays at most {_MOST_ITERATIONS} times, or for ever with 0")
    if not isinstance(delay, Real):
        raise TypeError(f"the delay must be a number, not {describe(delay)}")
    if not 0 <= float(delay) < 2**16:
        raise ValueError(f"the delay must be from 0 to {2**16 - 1}, not {delay}")
    return {"delay": delay, "iterations": iterations}


def _of_one_size(files: list[Path]) -> list[Any]:
    """Read the images, and pad them with white to a common size."""
    if not files:
        raise ValueError("an animation without frames cannot be saved")
    images = [Image.open(file).convert("RGBA") for file in files]
    size = max(image.width for image in images), max(image.height for image in images)
    pages = [Image.new("RGB", size, "white") for _ in images]
    for page, image in zip(pages, images):
        page.paste(image, mask=image)
    return pages
