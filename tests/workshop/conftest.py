import pytest

from support.workshops import open_host, open_room


@pytest.fixture
def host(tmp_path):
    opened = open_host(tmp_path)
    yield opened
    opened.store.close()


@pytest.fixture
def facilitator(host):
    return open_room(host)
