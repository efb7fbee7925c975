"""How mathematics looks: notation in text and LaTeX, and pictures. Nothing here knows an `HRep`."""
