"""Whatever step fails, the folder keeps its old content."""

import errno
import itertools
from pathlib import Path

import pytest

from iecwind import InputError
from iecwind.files import transaction
from tests.support import contents

OLD = {"kept": b"0", "replaced": b"1", "removed": b"2"}
CHANGES = {"replaced": b"one", "removed": None, "added": b"three"}
STEPS = 8  # three writes, the journal's rename, and four moves


@pytest.fixture
def folder(tmp_path):
    for name, content in OLD.items():
        (tmp_path / name).write_bytes(content)
    return tmp_path


def fail_at(monkeypatch, step, error):
    counter = itertools.count()

    def failing(original):
        def call(*arguments):
            if next(counter) == step:
                raise error
            return original(*arguments)

        return call

    for name in ("write_bytes", "replace"):
        monkeypatch.setattr(Path, name, failing(getattr(Path, name)))


def test_a_change_that_succeeds(folder, monkeypatch):
    fail_at(monkeypatch, STEPS, AssertionError("more steps than the other tests try"))
    transaction.replace_files(folder, CHANGES)
    assert contents(folder) == {"kept": b"0", "replaced": b"one", "added": b"three"}


@pytest.mark.parametrize("step", range(STEPS))
@pytest.mark.parametrize(
    ("error", "seen"),
    [(OSError(errno.ENOSPC, "No space"), InputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_full_disk_or_an_interrupt_changes_nothing(folder, monkeypatch, step, error, seen):
    fail_at(monkeypatch, step, error)
    with pytest.raises(seen):
        transaction.replace_files(folder, CHANGES)
    assert contents(folder) == OLD


@pytest.mark.parametrize("step", range(STEPS))
def test_the_next_run_undoes_a_change_that_was_killed(folder, monkeypatch, step):
    with monkeypatch.context() as killed:
        fail_at(killed, step, KeyboardInterrupt())
        killed.setattr(transaction, "recover", lambda folder: None)
        with pytest.raises(KeyboardInterrupt):
            transaction.replace_files(folder, CHANGES)
    transaction.recover(folder)
    assert contents(folder) == OLD
