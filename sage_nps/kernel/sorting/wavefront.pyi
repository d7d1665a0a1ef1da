from array import array

class Wavefront:
    def __init__(self, shape: tuple[int, ...], order: array, linked: bool = ...) -> None: ...
