import pytest
from hypothesis import HealthCheck, settings

import lcpsolve
from lcpsolve.pivoting.jit import units

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_make_parametrize_id(val, argname):
    """Packed bytes hold the time of day, and parallel workers must agree on every test's name."""
    return argname if isinstance(val, bytes) else None


def pytest_sessionstart():
    """So that no test depends on which ran before it. The first process fills the cache."""
    if units.may_compile():
        lcpsolve.compile()


@pytest.fixture
def compiled():
    if not units.may_compile():
        pytest.skip("numba is switched off")
