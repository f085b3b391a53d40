"""Decoding text, whatever saved it."""
