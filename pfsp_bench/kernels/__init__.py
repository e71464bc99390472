"""The compiled code of ext/, with its types: `scalar`, and `vector` in the best build."""
