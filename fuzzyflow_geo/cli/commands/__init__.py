"""The commands. The parser finds every module here, so a new one needs no other change."""
