"""Configs that are wrong."""

import contextlib
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rolltail.config.hints import all_keys
from rolltail.config.loading import load_config
from rolltail.config.root import Config
from rolltail.errors import RolltailError
from tests.config.files import STARTER, load
from tests.damage import damaged


def message(folder, content):
    with pytest.raises(RolltailError) as caught:
        load(folder, content)
    return str(caught.value).replace(f"{folder}/", "")


def test_all_faults_are_reported_together_with_their_lines(tmp_path):
    lines = ["seed: 1", "sea:", "  hs: 30", "waves:", "  realisations: 9", "  order: 0"]
    lines += ["sampling:", "  budget: 4", "  batch: many", "seed: 2"]
    said = message(tmp_path, "\n".join(lines))
    assert "6 faults" in said
    assert "seed (config.yaml, line 10): a duplicate of the key on line 1" in said
    assert "(config.yaml, line 5): unknown key. Did you mean waves.realizations?" in said
    assert "waves.order (config.yaml, line 6): should be greater than or equal to 1" in said
    assert "sampling.batch (config.yaml, line 9): should be a whole number, but is 'many'" in said
    assert "sampling.budget (4)" in said
    assert "too steep" in said


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("hs: 9", "Did you mean sea.hs"),
        ("sea.hs: 9", "Did you mean sea.hs"),
        ("name: storm", "Did you mean campaign?"),
        ("sea: {zzz: 1}", "The keys here are spectrum, hs"),
        ("sea: {Hs: 9, hs: 8}", "duplicate"),
        ("sea: {hs: 9 s}", "should be a number, in metres, but is '9 s'"),
        ("sea: {gamma: 3 m}", "without a unit"),
        ("sea: {depth: '1,500 m'}", "two ways"),
        ("sea: {spreading: '1,500'}", "but is '1,500'"),
        ("risk: {acceleration: {levels: ['1,500']}}", ": '1,500' is not an acceleration"),
        ('response: {command: [ship, "runs\\0"]}', "no program can be given"),
        ("speed: 12", "course.speed"),
        ("hull: {heading: 150}", "course.heading"),
        ("hull: {kg: 9}\nresponse: {roll_equation: {heading: 150}}", "the place of your hull"),
        ("waves: {realizations: 1000000, chunk_size: 1}", "makes 1,000,000 wave jobs"),
        ("sea: {hs: yes}", "should be a number"),
        ("sea: {hs: nan}", "finite"),
        ("sea:\n  hs:", "has no value"),
        ("sea:\n  depth: 1,500", "two ways"),
        ("waves: {realizations: 4.000}", "two ways"),
        ("waves: {realizations: 2.5}", "whole number"),
        ("risk: {angles: [10, -5]}", "risk.angles"),
        ("sea: jonswap", "should hold keys"),
        ("sea: {tp: 10, k0: 0.018}", "means 14.95 s"),
        ("sea: {hs: 12, depth: 15}", "too steep"),
        ("sea: {spectrum: file}", "name it in sea.file"),
        ("sea: {file: absent.txt}", "absent.txt does not exist"),
        ("sea: {file: absent.txt, time: 01/02/2018}", "could mean several days"),
        ("sea: {relative_width: 0.005}\nwaves: {wavelengths: 16}", "too coarse"),
        ("waves: {points_per_wavelength: 2}", "waves.points_per_wavelength"),
        ("waves: {wavelengths: 4096, points_per_wavelength: 128}", "over 65536"),
        ("sampling: {budget: 1e9}", "sampling.budget"),
        ("response: {model: openfoam}\nsea: {hs: 1, depth: 18}", "at least 40 m"),
        ("response: {model: openfoam}\nhull: {kg: 20}", "hull"),
        ("title: Шторм".encode("cp1251"), "Save the file as UTF-8"),
        # A default that stands in for a faulty value contradicts nothing.
        ("sampling: {initial: 30, budget: lots}", "whole number"),
        ("sea: {hs: small, tp: 4}", "should be a number"),
    ],
)
def test_one_mistake_gets_one_message(tmp_path, content, words):
    said = message(tmp_path, content)
    assert said.startswith("The config has a fault:")
    assert words in said


@pytest.mark.parametrize("name", ["../up", "/tmp/x", "a/b", "..", "-rf", "a b", "$(id)", "{a}", ""])
def test_a_campaigns_name_is_one_plain_folder(tmp_path, name):
    assert "cannot name a results folder" in message(tmp_path, f"campaign: '{name}'")


ALIASES = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("title: a: b", "line 1: not valid YAML"),
        ("seed: 1\ntitle: \x07", "line 2: not valid YAML"),
        ('title: "\\U99999999"', "not valid YAML"),
        ('sea: {file: "\\ud800"}', "Save the file as UTF-8"),
        ("seed:1", "not a config"),
        ("seed: 1\n---\nseed: 2", "line 3: a second document"),
        ("title: " + "[" * 5000, "past the limit"),
        ("sea: &loop {hs: *loop}", "past the limit"),
        (ALIASES, "past the limit"),
        ("#" * 300_000, "over the limit"),
    ],
    ids=lambda value: value[:20],
)
def test_a_file_that_is_no_config_or_past_the_limits_is_refused(tmp_path, content, words):
    assert words in message(tmp_path, content)


def test_a_fault_in_an_override_says_where_it_is():
    with pytest.raises(RolltailError, match=r"sea\.hss \(--config\): .*Did you mean sea\.hs\?"):
        load_config([], {"sea": {"hss": "9"}})


def assert_can_be_stored(config):
    stored = json.dumps(config.model_dump(mode="json"), allow_nan=False)
    assert Config.model_validate(json.loads(stored)) == config


KEYS_ALONE = "\n".join(line.split("#")[0].rstrip() for line in STARTER.splitlines())


@settings(max_examples=200)
@given(damaged(KEYS_ALONE.encode()))
def test_any_bytes_give_a_config_or_our_own_error(tmp_path_factory, content):
    with contextlib.suppress(RolltailError):
        assert_can_be_stored(load(tmp_path_factory.getbasetemp(), content))


SCALARS = st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=8)


@settings(max_examples=300)
@given(
    st.sampled_from(list(all_keys())),
    SCALARS | st.lists(SCALARS, max_size=2) | st.dictionaries(SCALARS, SCALARS, max_size=2),
)
def test_any_value_of_any_key_gives_a_config_or_our_own_error(key, value):
    for name in reversed(key):
        value = {name: value}
    with contextlib.suppress(RolltailError):
        assert_can_be_stored(load_config([], value))
