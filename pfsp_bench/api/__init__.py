"""The Python interface. It alone wires the layers together, and the commands call it."""
