"""The audit of an OpenFAST deck that iecwind did not write: whether its wind, its rotor and its run agree."""
