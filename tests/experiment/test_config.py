import pytest
from support import ROOT

from pfsp_bench import InputError
from pfsp_bench.experiment.plan import prepare

HEAD = 'instances = ["car1"]\n[[algorithms]]\n'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("run = 3\n" + HEAD + 'name = "ls"', "unknown key 'run'; the nearest is 'runs'"),
        (HEAD + 'name = "ls"\ntime_limt = 1', "'time_limt'; the nearest is 'time_limit'"),
        (HEAD + 'name = "ls"\nruns = 1', "'runs' belongs above"),
        (HEAD + 'name = "ls"\nparams = { max_decents = 1 }', "nearest is 'max_descents'"),
        (HEAD + 'name = "lss"', "nearest is 'ls'"),
        (HEAD + 'name = "ls"\ntime_limit = -1', r"algorithms\[0\].time_limit"),
        (HEAD + 'name = "ls"\ntime_limit = 1\nms_per_operation = 1', "both"),
        (HEAD + 'name = "ls"\n[[algorithms]]\nname = "ls"', "two algorithms are labelled 'ls'"),
        (HEAD + 'label = "x"', "needs one of name, python and command"),
        (HEAD + 'python = "nowhere:f"', "cannot import 'nowhere'"),
        (HEAD + 'python = "textwrap:fil"', "nearest is 'fill'"),
        (HEAD + 'command = ["no-such-program"]', "not found"),
        (HEAD + 'command = ["{python}", "{sead}"]', "nearest is 'seed'"),
        (HEAD + 'command = ["{python}", "{time_limit}"]', "set time_limit"),
        (HEAD + 'command = ["{python}"]\npattern = "("', "bad pattern"),
        (HEAD.replace("car1", "zz*") + 'name = "ls"', "matches no instance"),
        ("instances = [", "c.toml"),
    ],
)
def test_mistakes_are_named_before_anything_runs(write, text, message):
    with pytest.raises(InputError, match=message):
        prepare(write("c.toml", text))


@pytest.mark.parametrize(
    "path",
    [p for p in (ROOT / "configs").glob("*.toml") if "peer" not in p.stem],
    ids=lambda p: p.stem,
)
def test_our_configs_are_valid(path):
    assert prepare(path).shops


def test_files_take_reading_options_and_limits_scale_with_size(write):
    write("a.csv", "1,2,9\n4,7,6\n")
    text = 'instances = [{ path = "a.csv", rows = "machines" }]\n'
    text += '[[algorithms]]\nname = "ig"\nms_per_operation = 50'
    experiment = prepare(write("c.toml", text))
    assert experiment.shops["a"].times.shape == (3, 2)
    assert experiment.manifest.algorithms["ig"].seconds_for(3, 2) == 0.3


def test_an_algorithm_can_take_only_some_instances(write):
    text = 'instances = ["car"]\n[[algorithms]]\nname = "neh"\n[[algorithms]]\nname = "ra"\n'
    plans = prepare(write("c.toml", text + 'only = ["CAR1", "car[78]"]')).manifest.plans
    assert [len(plan.instances) for plan in plans] == [8, 3]
    with pytest.raises(InputError, match="'rec01', which is not among"):
        prepare(write("c.toml", text + 'only = ["rec01"]'))
