import pytest
from sweeping import threaded


@pytest.fixture(scope="module")
def address():
    with threaded(1) as started:
        yield started.scheduler_address
