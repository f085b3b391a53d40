"""How each kind of result is told. ``Result.told_by`` names its module here."""
