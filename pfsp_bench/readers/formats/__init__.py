"""One module for each form of input. Most turn it into rows of cells."""
