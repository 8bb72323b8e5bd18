"""Sizes of files, as they are printed."""

_UNITS = ((1e12, "TB"), (1e9, "GB"), (1e6, "MB"), (1e3, "kB"))


def size_text(size: float) -> str:
    """Bytes in the unit that suits them."""
    for unit, name in _UNITS:
        if size >= 0.9995 * unit:
            return f"{size / unit:.3g} {name}"
    return f"{size:.0f} bytes" if size else "0 MB"
