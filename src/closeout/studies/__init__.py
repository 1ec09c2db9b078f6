"""Records and files bound to kernels, for commands and steps alike."""
