"""Decoding the text of formats whose stated code page cannot be trusted."""

from dataclasses import replace

import pandas as pd

from fuzzyflow_geo.io.text.encodings import choose_encoding
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.phrases import counted

# It keeps every byte, so the text can be decoded once its encoding is known.
EVERY_BYTE = "ISO-8859-1"


def decode_cells(layer: Layer, requested: str | None, declared: str | None) -> Layer:
    """Decode the cells and column names of a layer that was read as `EVERY_BYTE`."""
    frame = layer.frame
    foreign = {
        name: [v for v in frame[name].dropna().unique().tolist() if not str(v).isascii()]
        for name in frame.columns
        if frame[name].dtype == object or isinstance(frame[name].dtype, pd.StringDtype)
    }
    names = [name for name in frame.columns if not name.isascii()]
    raw = {text: text.encode("latin-1") for texts in (*foreign.values(), names) for text in texts}
    codec, notes = choose_encoding(
        list(raw.values()), layer.source, requested=requested, declared=declared, may_be_cut=True
    )
    decoded = {text: data.decode(codec, "replace") for text, data in raw.items()}
    layer = replace(layer, notes=layer.notes + notes)
    if cut := sum(text.endswith("\ufffd") for text in decoded.values()):
        decoded = {key: text.removesuffix("\ufffd") for key, text in decoded.items()}
        layer = layer.noting(f"dropped half a letter from the end of {counted(cut, 'value')}.")
    for name, texts in foreign.items():
        if texts:
            frame[name] = frame[name].map(decoded).fillna(frame[name])
    return replace(layer, frame=frame.rename(columns={name: decoded[name] for name in names}))
