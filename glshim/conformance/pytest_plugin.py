"""The ``glshim_context`` fixture. pytest finds it through the package's entry point."""

from collections.abc import Iterator

import pytest

from glshim.driver.context import Context, headless


@pytest.fixture
def glshim_context(request: pytest.FixtureRequest) -> Iterator[Context]:
    """A current headless 256x256 context. Parametrize it indirectly with `headless`'s keywords."""
    with headless(**{"width": 256, "height": 256, **getattr(request, "param", {})}) as context:
        yield context
