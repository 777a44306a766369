import pytest

import femshell as fs


@pytest.fixture
def read(tmp_path):
    def read(text, *changes, monitors=(), name="deck.inp"):
        for old, new in zip(changes[::2], changes[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        (tmp_path / name).write_text(text, encoding="utf-8")
        return fs.load(tmp_path / name, monitors=monitors)

    return read
