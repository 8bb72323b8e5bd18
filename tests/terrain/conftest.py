"""Layouts are tested through ``iecwind farm``, which reads them."""

from tests.farm.conftest import farm, refusal

__all__ = ["farm", "refusal"]
