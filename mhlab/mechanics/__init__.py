"""Linear analysis of trusses and plane frames, and the steel design checks.

Read in this order: `elements`, `equations`, `truss`, `spans`, `frame`, `vibration`, `stability`,
`aisc`, `ground`. Quantities are in any consistent units. Nothing here knows of optimisation: a
"design" is just one set of member properties, and every analysis takes a whole population, a design
per row.
"""

from . import aisc as aisc  # these two need no SciPy, so they come with the package
from . import elements as elements
