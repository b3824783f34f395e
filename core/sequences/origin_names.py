"""Where a class comes from. Its origin is the first of these that fits."""

ORIGINS = ("construction", "paraunitary", "turned", "seeded", "primitive")
