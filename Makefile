PYTHON ?= python3

GL_PACKAGES = libgl1 libopengl0 libegl1 libegl-mesa0 libgl1-mesa-dri libosmesa6
TEST_PACKAGES = $(GL_PACKAGES) libglx-mesa0 libgles2 libglu1-mesa libglut3.12 \
	mesa-vulkan-drivers libvulkan1 xvfb xdotool x11-utils
SOURCES = pyproject.toml

# The tests that go through PyOpenGL run a second time, on its other major version.
PYOPENGL_TESTS = tests/driver tests/legacy
# A process keeps one driver, so the tests that draw run again on each of the others.
DRAWING_TESTS = tests/portable tests/legacy/test_repair.py

.PHONY: check test lint clean gl-packages test-packages

check: gl-packages .venv/base
	.venv/bin/glshim check

test: test-packages lint .venv-pyopengl4/ready
	.venv/bin/pytest -q -n 2
	GALLIUM_DRIVER=softpipe .venv/bin/pytest -q -n 2 $(DRAWING_TESTS)
	GALLIUM_DRIVER=zink .venv/bin/pytest -q -n 2 $(DRAWING_TESTS)
	.venv-pyopengl4/bin/pytest -q -n 2 $(PYOPENGL_TESTS)

lint: .venv/dev
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy
	.venv/bin/lint-imports

gl-packages:
	@scripts/system-packages $(GL_PACKAGES)

test-packages:
	@scripts/system-packages $(TEST_PACKAGES)

%/bin/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 10) and "glshim needs Python 3.10 or later: make PYTHON=python3.12")'
	@$(PYTHON) -c 'import ensurepip' 2>/dev/null || scripts/system-packages python3-venv
	$(PYTHON) -m venv $*

.venv/base: $(SOURCES) | .venv/bin/pip
	.venv/bin/pip install -q -e '.[accelerate]' || .venv/bin/pip install -q -e .
	@touch $@

.venv/dev: $(SOURCES) | .venv/bin/pip
	.venv/bin/pip install -q -e '.[dev]'
	@touch $@

.venv-pyopengl4/ready: $(SOURCES) | .venv-pyopengl4/bin/pip
	.venv-pyopengl4/bin/pip install -q -e '.[test]' 'PyOpenGL>=4'
	@touch $@

clean:
	rm -rf .venv .venv-* build dist *.egg-info

.PRECIOUS: %/bin/pip
