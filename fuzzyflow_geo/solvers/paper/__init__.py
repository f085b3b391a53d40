"""The algorithms as Bozhenyuk, Gerasimenko and Rozenberg give them, step by step."""
