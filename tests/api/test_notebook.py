import base64

import nbformat
from nbclient import NotebookClient
from support import ROOT, read_rows


def test_the_example_notebook_runs_and_shows_progress_results_and_plots(tmp_path):
    notebook = nbformat.read(ROOT / "examples" / "notebook.ipynb", 4)
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [
        output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])
    ]
    html = "".join(data.get("text/html", "") for data in shown)
    assert '<progress value="105" max="105">' in html
    assert "has the lowest mean error" in html
    pictures = [base64.b64decode(data["image/png"])[1:4] for data in shown if "image/png" in data]
    assert pictures == [b"PNG"] * 2
    rows = read_rows(tmp_path / "results" / "notebook" / "runs.csv")
    assert {row["stop_reason"] for row in rows if row["algorithm"] == "rebuild removed=4"} == {
        "done"
    }
