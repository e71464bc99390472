"""Writes results/tables/, and prints the tables of docs/baselines.md. `make reference` runs it."""

from benchmarks.tables import FOLDER, baselines, pages

FOLDER.mkdir(exist_ok=True)
for name, text in pages().items():
    (FOLDER / name).write_text(text)
for table in baselines.rules_over_tabu(), baselines.tsab_by_size():
    print(table.markdown())
