r"""
Text, LaTeX, plots and animations

These modules draw plain data: cells, paths, frames, curves and counts. They know none of the
package's classes, and import Sage's graphics only when something is plotted.
"""
