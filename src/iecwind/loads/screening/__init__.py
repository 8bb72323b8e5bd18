"""Whether a run did what its case ordered. ``run.screen`` applies the checks of the other modules."""
