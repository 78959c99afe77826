"""pykit: the morphological analyser you can correct."""
