"""Pure functions from data to plotly figures.

A figure is a plain dict with `data`, `layout` and optional `frames`: building a hundred frames as
`go.Figure` objects takes seconds. `plotly.graph_objects.Figure(figure)` converts one.
"""
