"""Narrowing a layer by its attributes or by a region."""

from fuzzyflow_geo.io.region import CLIP_SHARE, clip, parse_bbox
from fuzzyflow_geo.io.where import apply_where

__all__ = ["CLIP_SHARE", "apply_where", "clip", "parse_bbox"]
