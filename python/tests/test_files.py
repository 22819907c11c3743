import subprocess

import pytest

import mis_solve as ms
from mis_solve._command import find_command


def test_flags_are_keywords(samples, tmp_path):
    path, solution = samples / "ranks.csv", tmp_path / "a, b.sol"
    result = ms.solve(path, objective="size,cost", capacity=(None, 2), header=True, certificate=True, output=solution)
    assert (result.size, result.upper_bound, result.weight, result.weight_bound, result.optimal) == (5, 5, 8, 8, True)
    frame = result.to_frame()
    assert list(frame.columns) == ["element", "student", "project", "weight"]
    assert frame["element"].tolist() == result.elements.tolist() and frame["weight"].sum() == 8
    flags = ["--objective", "size,cost", "--capacity", ",2", "--solution", solution]
    assert b"optimal" in subprocess.run([find_command(), "verify", path, *flags], capture_output=True).stdout


def test_specs_and_streams(samples):
    assert ms.solve(matroid=[f"graphic:{samples / 'petersen.dimacs'}", "uniform:4"], exact=True).size == 4
    assert ms.solve(samples / "petersen.dimacs", stream=True).to_frame().shape == (5, 3)


def test_paths_follow_the_working_folder_and_names_stay_text(tmp_path, monkeypatch):
    for folder, name in (("a", "info"), ("b", "-x")):
        (tmp_path / folder).mkdir()
        monkeypatch.chdir(tmp_path / folder)
        (tmp_path / folder / name).write_text(f'who,job\n=1+1,007\n"NA",{folder}\n')
        frame = ms.solve(name, problem="bipartite", header=True).to_frame()
        assert frame[["who", "job"]].values.tolist() == [["=1+1", "007"], ["NA", folder]]


def test_the_commands_warnings_are_pythons(samples):
    with pytest.warns(ms.SolverWarning, match="weights were ignored") as caught:
        ms.solve(samples / "links.csv")
    assert caught[0].filename == __file__


def test_errors_have_the_commands_message(samples, tmp_path):
    (tmp_path / "bad.dimacs").write_text("p edge 2 1\ne 1 {x}\n")
    for path, flags, message in [
        (tmp_path / "bad.dimacs", {}, "bad.dimacs:2: "),
        (tmp_path / "none.csv", {}, "none.csv"),
        ("-", {}, "cannot be read from Python"),
        (samples / "shifts.csv", {"exatc": True}, "unknown flag --exatc"),
        (samples / "shifts.csv", {"version": True}, "solve nothing"),
        (samples / "shifts.csv", {"ignore": ["a,b"]}, "commas"),
    ]:
        with pytest.raises(ms.InputError, match=message):
            ms.solve(path, **flags)
