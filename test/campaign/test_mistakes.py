# SPDX-License-Identifier: GPL-2.0-only
"""A mistake in a campaign file is named before anything runs."""

import codecs
from pathlib import Path

import pytest

from campaign.errors import CampaignError
from campaign.spec import read_spec
from support import SWEEP

PLOT = SWEEP + '[[plot]]\nname = "p"\nx = "users"\ny = "completion"\n'

MISTAKES = [
    (SWEEP.replace("runs", "rusn"), "rusn: unknown key; did you mean runs?"),
    (SWEEP.replace("runs = 6", ""), "runs: missing"),
    (SWEEP.replace("6", "0"), "runs: must be greater than or equal to 1"),
    (SWEEP.replace("6", '"6"'), "runs: must be a valid integer"),
    (SWEEP.replace("slotted", "sloted"), "program: there is no coded-broadcast-sloted in"),
    ("seed = 0\n" + SWEEP, "seed: must be greater"),
    (SWEEP + "loss = 0,3\n", "line 9"),
    (SWEEP + "loss = []\n", "grid.loss: the list is empty"),
    (SWEEP + "loss = {from = 0}\n", "grid.loss: must be a number"),
    (SWEEP + "loss = [0.1, 7]\n", "--loss"),
    (SWEEP + "los = 0.1\n", "grid.los: coded-broadcast-slotted has no such flag; did you mean"),
    (SWEEP + '"Absent::Slack" = 1\n', "--Absent::Slack=1"),
    (SWEEP + "RngRun = 3\n", "grid.RngRun: not allowed here; set first_run"),
    (SWEEP + 'userCsv = "u.csv"\n', "grid.userCsv: not allowed here; runs would overwrite"),
    (SWEEP + 'feedback = "done"\n', "--feedback"),
    (SWEEP + 'lossTrace = "absent"\n', "lossTrace: "),
    (SWEEP.replace('["gh", "rlnc"]', '"gh,rlnc"'), "grid.scheme: write several schemes as a list"),
    (SWEEP + "[[case]]\n[[case]]\nlos = 1\n", "case[2].los: "),
    (SWEEP + "[[case]]\nloss = []\n", "case[1].loss: the list is empty"),
    (PLOT + "titel = 'a'\n", "plot[1].titel: unknown key; did you mean title?"),
    (PLOT.replace('"p"', '"../p"'), "plot[1].name: must be a plain name"),
    (PLOT + PLOT.removeprefix(SWEEP), "plot[2].name: an earlier plot"),
    (PLOT.replace('"users"', '"loss"'), "plot[1].x: loss is not in the grid"),
    (PLOT.replace('"users"', '"wieght"'), "has no such column; did you mean weight?"),
    (PLOT.replace("completion", "seconds"), "plot[1].y: coded-broadcast-slotted has no column"),
    (PLOT.replace("[[plot]]", 'lossTrace = "."\n[[plot]]'), "plot[1].x: lossTrace sets"),
    (PLOT + 'log = "y"\n', "plot[1].log: y is not on an axis"),
    (PLOT.replace("completion", "weight") + "bound = true\n", "plot[1].bound: needs"),
    (PLOT + "where = {loss = 0.1}\n", "plot[1].where.loss: not in the grid"),
    (PLOT + "where = {users = 5}\n", "plot[1].where.users: no point has 5; choose from 4"),
]


@pytest.mark.parametrize(("text", "message"), MISTAKES, ids=[message for _, message in MISTAKES])
def test_mistake_is_named_and_nothing_runs(run, spy, text, message):
    outcome = run(text, programs=spy.folder)
    assert outcome.status == 1
    assert outcome.err.startswith("campaign: sweep.toml: ")
    assert message in outcome.err
    assert spy.simulated() == []
    assert not Path("out").exists()


def test_absent_file_is_named(cli, programs):
    outcome = cli("run", "absent.toml", f"--programs={programs}")
    assert outcome.status == 1
    assert "absent.toml" in outcome.err


@pytest.mark.parametrize(
    "save",
    [
        lambda text: codecs.BOM_UTF8 + text.encode(),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\n", "\r\n").encode(),
    ],
    ids=["byte-order mark", "UTF-16", "CRLF"],
)
def test_files_saved_on_windows_are_read(tmp_path, save):
    path = tmp_path / "sweep.toml"
    path.write_bytes(save(PLOT + 'title = "µs"\n'))
    assert read_spec(path).plot[0].title == "µs"


def test_legacy_encoding_is_refused_with_its_line(tmp_path):
    path = tmp_path / "sweep.toml"
    path.write_bytes((PLOT + 'title = "µs"\n').encode("cp1252"))
    with pytest.raises(CampaignError, match="line 13 is not UTF-8"):
        read_spec(path)
