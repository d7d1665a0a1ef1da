r"""
Animations that need no outside program
"""

from __future__ import annotations

from pathlib import Path
from typing import Any

from PIL import Image
from sage.misc.temporary_file import tmp_filename
from sage.plot.animate import Animation


class GifAnimation(Animation):
    r"""
    Sage's animation, with Pillow in place of ImageMagick or FFmpeg, which Sage does not bring.

    EXAMPLES::

        sage: from sage_nps.pictures.gif import GifAnimation
        sage: GifAnimation([circle((0, 0), 1), circle((0, 0), 2)])
        Animation with 2 frames
    """

    def gif(
        self,
        delay: Any = 100,
        savefile: Any = None,
        iterations: Any = 0,
        show_path: bool = False,
        use_ffmpeg: bool = False,
    ) -> None:
        r"""
        Write a GIF file; ``delay`` is in hundredths of a second, and 0 ``iterations`` is for ever.

        EXAMPLES::

            sage: from sage_nps import nps_trace
            sage: name = tmp_filename(ext=".gif")
            sage: nps_trace([[2, 1]]).animate().gif(savefile=name)
            sage: with open(name, "rb") as file:
            ....:     file.read(6)
            b'GIF89a'
        """
        if use_ffmpeg:
            super().gif(delay, savefile, iterations, show_path, use_ffmpeg)
            return
        name = str(savefile or tmp_filename(ext=".gif")).removesuffix(".gif") + ".gif"
        images = [
            Image.open(file).convert("RGB") for file in sorted(Path(self.png()).glob("*.png"))
        ]
        timing: dict[str, Any] = {"duration": int(10 * delay), "loop": int(iterations)}
        images[0].save(name, save_all=True, append_images=images[1:], **timing)
        if show_path:
            print(f"Animation saved to file {name}.")
